-- As a comment leader, a bird track is continued on the next line.
require("haldi.buffer").prepare_curry({ comments = ":>", formatoptions = "croql" })
