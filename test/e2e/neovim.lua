-- Uses Neovim as a person would, and writes what it saw to seen.json.
local seen = {}

local function wait(what, condition)
  assert(vim.wait(60000, condition, 20), 'gave up waiting for ' .. what)
end

local function keys(text)
  vim.api.nvim_feedkeys(vim.api.nvim_replace_termcodes(text, true, false, true), 'mtx', false)
end

local function text(buffer)
  return table.concat(vim.api.nvim_buf_get_lines(buffer, 0, -1, false), '\n')
end

local function diagnostics()
  wait('diagnostics', function() return #vim.diagnostic.get(0) > 0 end)
  return vim.tbl_map(function(each) return { each.code, each.lnum, each.col } end, vim.diagnostic.get(0))
end

local function use()
  vim.cmd('edit app/boards/demo_board.overlay')
  seen.filetype = vim.bo.filetype
  seen.diagnostics = diagnostics()

  local before = text(0)
  keys('\\f')
  wait('formatting', function() return text(0) ~= before end)
  seen.formatted = text(0)

  vim.api.nvim_win_set_cursor(0, { 2, 4 })
  keys('K')
  wait('a hover', function() return #vim.api.nvim_list_wins() > 1 end)
  local window = vim.api.nvim_list_wins()[2]
  seen.hover = text(vim.api.nvim_win_get_buf(window))
  vim.api.nvim_win_close(window, true)

  -- The answer opens the menu only in insert mode, which lasts no longer than the keys that are fed.
  vim.keymap.set('i', '<F2>', function()
    wait('completions', function() return vim.fn.pumvisible() == 1 end)
    seen.completions = vim.tbl_map(function(item) return item.abbr end, vim.fn.complete_info().items)
  end)
  vim.o.completeopt = 'menuone,noselect'
  keys('osta<C-X><C-O><F2><Esc>')

  vim.cmd('edit! app/prj.conf')
  seen.fragment = diagnostics()
end

local _, failure = pcall(use)
seen.failure = failure
vim.fn.writefile({ vim.json.encode(seen) }, 'seen.json')
vim.cmd('qall!')
