require("haldi.buffer").prepare_curry({ comments = ":---,:--,s1:{-,mb:-,ex:-}" })
