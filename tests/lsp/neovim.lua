-- Works on Main.pi through Neovim's own client. run_editor.py checks the file that this saves.
local function wait_for(what, is_done)
  assert(vim.wait(30000, is_done, 5), "timed out waiting for " .. what)
end

local function wait_for_diagnostics(count)
  wait_for(count .. " diagnostics", function() return #vim.diagnostic.get(0) == count end)
  return vim.diagnostic.get(0)
end

local function work()
  local main = vim.api.nvim_get_current_buf()
  local hole = wait_for_diagnostics(1)[1]
  assert(vim.fn.getline(4):sub(hole.col + 1, hole.end_col) == "PRINTME", "the hole is misplaced")

  vim.fn.search("PRINTME")
  vim.cmd("normal K")
  wait_for("the hover", function() return #vim.api.nvim_list_wins() == 2 end)
  local popup = vim.api.nvim_list_wins()[2]
  assert(table.concat(vim.api.nvim_buf_get_lines(vim.api.nvim_win_get_buf(popup), 0, -1, true)):find("goal: Nat"))
  vim.api.nvim_win_close(popup, true)

  vim.ui.select = function(items, _, choose) choose(items[1]) end
  vim.cmd("normal ga")
  wait_for_diagnostics(2)
  vim.cmd("%s/PRINTME/n/")
  wait_for_diagnostics(0)
  vim.cmd("write")

  vim.fn.search("plus")
  vim.cmd("normal gd")
  wait_for("the jump", function() return vim.api.nvim_get_current_buf() ~= main end)
  assert(vim.fn.expand("%:t") == "Nat.pi" and vim.fn.getline("."):find("^plus :"), "the jump went astray")

  -- An unsaved edit of the import reaches the importer.
  vim.cmd("%s/plus/sum/g")
  wait_for("the importer's error", function() return #vim.diagnostic.get(main) == 1 end)
end

local is_fine, fault = pcall(work)
if not is_fine then io.stderr:write(tostring(fault), "\n") end
vim.cmd(is_fine and "qall!" or "cquit")
