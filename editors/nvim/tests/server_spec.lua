local binary = require("haldi.binary")
local editor = require("editor")

---@return string
local function health()
  vim.cmd.checkhealth("haldi")
  return editor.text()
end

return {
  ["a missing server is reported once, and can be supplied"] = function()
    vim.g.haldi_path = "no-such-haldi"
    editor.open("A.curry", "a = 1")
    editor.open("B.curry", "b = 1")
    editor.take_warning("no-such-haldi, which is no program")
    vim.g.haldi_path = vim.env.HALDI
    vim.cmd.Haldi("restart")
    editor.client()
  end,

  ["a server of another version is reported"] = function()
    local version = binary.plugin_version
    binary.plugin_version = "99.0.0"
    editor.open("A.curry", "a = 1")
    editor.client()
    binary.plugin_version = version
    editor.take_warning("but the plugin is for 99.0.0")
  end,

  ["a crashed server is restarted three times"] = function()
    editor.open("A.curry", "a = 1")
    for _ = 1, 4 do
      local client = editor.client()
      vim.uv.kill(vim.api.nvim_get_proc_children(vim.fn.getpid())[1], "sigkill")
      editor.await("end of the client", function()
        return vim.lsp.get_client_by_id(client.id) == nil
      end)
    end
    editor.take_warning("crashed 4 times")
    editor.equal(vim.lsp.get_clients({ _uninitialized = true }), {})
    vim.cmd.Haldi("restart")
    editor.client()
  end,

  ["a server that ends unasked is restarted, even after SIGTERM"] = function()
    editor.open("A.curry", "a = 1")
    local first = editor.client()
    vim.uv.kill(vim.api.nvim_get_proc_children(vim.fn.getpid())[1], "sigterm")
    editor.await("new server", function()
      return editor.client().id ~= first.id
    end)
  end,

  ["a server that is stopped stays so"] = function()
    editor.open("A.curry", "a = 1")
    editor.client():stop()
    editor.await("end of the client", function()
      return #vim.lsp.get_clients({ _uninitialized = true }) == 0
    end)
    vim.wait(200)
    editor.equal(vim.lsp.get_clients({ _uninitialized = true }), {})
  end,

  [":checkhealth finds the binary and the parser"] = function()
    local report = health()
    editor.contains(report, "OK haldi " .. binary.plugin_version)
    editor.contains(report, "OK The tree-sitter parser")
  end,

  [":checkhealth sees through another program"] = function()
    vim.g.haldi_path = vim.v.progpath
    editor.contains(health(), "has version unknown")
  end,
}
