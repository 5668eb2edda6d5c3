---The definitional tree of the function at the cursor, which it follows while it is open.
local message = require("haldi.message")
local panel = require("haldi.panel")

local M = {}

---@class haldi.TreeRequest : lsp.TextDocumentPositionParams
---@field refined boolean?

---Only the latest request's reply is shown.
local requests = 0

---@param client vim.lsp.Client
---@param refined boolean?
---@return haldi.TreeRequest
local function at_cursor(client, refined)
  local position = vim.lsp.util.make_position_params(0, client.offset_encoding)
  return vim.tbl_extend("error", position, { refined = refined })
end

---@param client vim.lsp.Client
---@param buffer integer
---@param request haldi.TreeRequest
---@param on_reply fun(tree: { content: string, uri: string? }?, error: lsp.ResponseError?)
local function ask(client, buffer, request, on_reply)
  requests = requests + 1
  local number = requests
  client:request("haldi/definitionalTree", request, function(error, tree)
    if number == requests then
      on_reply(tree, error)
    end
  end, buffer)
end

---The rules may be in another file than the name that was asked about.
---@param client vim.lsp.Client
---@param request haldi.TreeRequest
---@param line integer
local function go_to_rule(client, request, line)
  client:request("textDocument/definition", request, function(_, places)
    local place = places and (places[1] or places) or {}
    local uri = place.targetUri or place.uri or request.textDocument.uri
    panel.go_to(vim.uri_to_bufnr(uri), line)
  end)
end

---@param client vim.lsp.Client
---@param request haldi.TreeRequest
---@param text string
local function draw(client, request, text)
  panel.show("tree", "haldi-tree", text, function(lines, row)
    local line = tonumber(lines[row]:match("  line (%d+)"))
    if line then
      go_to_rule(client, request, line)
    end
  end)
end

---@param refined boolean?
local function follow_cursor(refined)
  vim.api.nvim_create_autocmd({ "CursorMoved", "TextChanged", "InsertLeave" }, {
    group = vim.api.nvim_create_augroup("haldi.tree", {}),
    callback = function(event)
      if not panel.window("tree") then
        return true
      end
      local client = vim.lsp.get_clients({ name = "haldi", bufnr = event.buf })[1]
      if client then
        local request = at_cursor(client, refined)
        ask(client, event.buf, request, function(tree)
          if tree and panel.window("tree") then
            draw(client, request, tree.content)
          end
        end)
      end
    end,
  })
end

---@param buffer integer
---@param request haldi.TreeRequest|{ refined: boolean? } Without a position, it is the cursor's
function M.show(buffer, request)
  local client = vim.lsp.get_clients({ name = "haldi", bufnr = buffer })[1]
  if not client then
    return message.warn("no server is attached to this buffer. See `:checkhealth haldi`.")
  end
  request = request.position and request or at_cursor(client, request.refined)
  ask(client, buffer, request, function(tree, error)
    if not tree then
      return message.warn(error and error.message or "there is no function at the cursor.")
    end
    draw(client, request, tree.content)
    follow_cursor(request.refined)
  end)
end

return M
