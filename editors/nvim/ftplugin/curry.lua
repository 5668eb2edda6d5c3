require("haldi.buffer").prepare({ comments = ":---,:--,s1:{-,mb:-,ex:-}" })
