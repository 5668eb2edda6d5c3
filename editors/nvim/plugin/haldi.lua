if vim.g.loaded_haldi then
  return
end
vim.g.loaded_haldi = true

if vim.fn.has("nvim-0.11") == 0 then
  vim.notify("Haldi needs Neovim 0.11 or later.", vim.log.levels.WARN)
  return
end

vim.lsp.enable("haldi")

vim.api.nvim_create_user_command("Haldi", function(command)
  require("haldi.command").run(command.args)
end, {
  nargs = "+",
  desc = "Run, test, debug, draw or correct Curry code",
  complete = function(_, line, column)
    return require("haldi.command").complete(line:sub(1, column))
  end,
})

vim.api.nvim_set_hl(0, "HaldiFree", { default = true, italic = true })
vim.api.nvim_set_hl(0, "HaldiNondeterministic", { default = true, underdotted = true })
for _, filetype in ipairs({ "curry", "lcurry" }) do
  for _, modifier in ipairs({ "Free", "Nondeterministic" }) do
    local group = ("@lsp.mod.%s.%s"):format(modifier:lower(), filetype)
    vim.api.nvim_set_hl(0, group, { default = true, link = "Haldi" .. modifier })
  end
end
