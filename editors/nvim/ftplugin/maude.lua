require("haldi.buffer").prepare({ commentstring = "*** %s", comments = ":***,:---" })
