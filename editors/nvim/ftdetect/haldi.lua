vim.filetype.add({ extension = { curry = "curry", lcurry = "lcurry" } })
