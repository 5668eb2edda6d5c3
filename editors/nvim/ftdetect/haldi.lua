vim.filetype.add({
  extension = {
    curry = "curry",
    lcurry = "lcurry",
    maude = "maude",
    obj = function(_, buffer)
      return require("haldi.filetypes").of_obj_file(buffer)
    end,
    xsg = "xsg",
    axl = "axiomatic",
  },
})
