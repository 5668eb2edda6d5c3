local M = {}

---@param text string
function M.info(text)
  vim.notify("Haldi: " .. text, vim.log.levels.INFO)
end

---@param text string
function M.warn(text)
  vim.notify("Haldi: " .. text, vim.log.levels.WARN)
end

return M
