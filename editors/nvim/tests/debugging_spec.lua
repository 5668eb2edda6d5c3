-- nvim-dap is in no package registry. With $NVIM_DAP naming a checkout, it is tested too.
local editor = require("editor")

if not vim.env.NVIM_DAP then
  return {
    ["without nvim-dap, :Haldi debug opens a terminal"] = function()
      editor.open("A.curry", editor.PEANO)
      vim.cmd.Haldi("debug isZero Z")
      editor.window_with("(haldi)")
      vim.fn.chansend(vim.bo.channel, "s\r")
      editor.window_with("the rule of `isZero`")
    end,

    ["nvim-dap gets an adapter, and keeps the user's configurations"] = function()
      local dap = { adapters = {}, configurations = { lcurry = { "mine" } } }
      dap.listeners = vim.defaulttable()
      package.loaded.dap = dap
      editor.open("A.curry", "main = 1")
      package.loaded.dap = nil
      editor.equal(dap.configurations.lcurry, { "mine" })
      editor.equal(dap.configurations.curry[1].goal(), nil)
      editor.equal(#dap.configurations.maude, #dap.configurations.curry)
      local words
      dap.adapters.curry(function(adapter)
        words = { adapter.command, unpack(adapter.args) }
      end)
      editor.equal(words, { vim.fs.normalize(vim.env.HALDI), "dap" })
    end,
  }
end

vim.opt.runtimepath:append(vim.env.NVIM_DAP)
local dap = require("dap")

---@param name string
---@param line integer
local function stopped_in(name, line)
  editor.await(("stop in %s on line %d"):format(name, line), function()
    local frame = vim.tbl_get(dap.session() or {}, "current_frame")
    return frame and frame.name:find(name, 1, true) and frame.line == line
  end)
  editor.equal(vim.fn.line("."), line)
end

local function terminate()
  dap.terminate()
  dap.repl.close()
  editor.await("end of the session", function()
    return dap.session() == nil
  end)
end

return {
  ["nvim-dap stops at a breakpoint, steps both ways, and evaluates"] = function()
    editor.open("A.curry", editor.PEANO .. "main = leq (S (S Z)) (S Z)")
    vim.fn.cursor(6, 1)
    dap.toggle_breakpoint()
    dap.run(dap.configurations.curry[1])
    stopped_in("leq", 6)
    dap.step_into()
    stopped_in("leq", 5)
    dap.step_back()
    stopped_in("leq", 6)
    dap.repl.open()
    dap.repl.execute("(m, n)")
    editor.window_with("(S Z,Z)")
    dap.repl.execute(":tree")
    editor.window_with("branch on")
    dap.continue()
    editor.window_with("\nFalse")
    terminate()
  end,

  ["nvim-dap takes the goal of :Haldi debug"] = function()
    editor.open("A.curry", editor.PEANO)
    vim.cmd.Haldi("debug isZero x where x free")
    stopped_in("isZero", 9)
    terminate()
  end,

  ["nvim-dap opens a trace"] = function()
    editor.open("A.curry", editor.PEANO)
    local program, trace = vim.api.nvim_buf_get_name(0), vim.fn.tempname()
    vim.system({ vim.env.HALDI, "run", program, "-e", "isZero Z", "--record", trace }):wait()
    vim.api.nvim_input(trace .. "<CR>")
    dap.run(dap.configurations.curry[3])
    stopped_in("isZero", 9)
    terminate()
  end,
}
