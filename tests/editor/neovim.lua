-- Drives the language server from a real editor: nvim --clean -l tests/editor/neovim.lua RMAN

local rman = vim.fn.fnamemodify(arg[1], ":p")
local directory = vim.fn.tempname()
vim.fn.mkdir(directory)
vim.fn.writefile({ ".TH CUP 1" }, directory .. "/cup.1")
vim.fn.writefile({
  ".TH TEA 1 2024-03-01 tea",
  ".SH NAME",
  "tea \\- brew",
  ".SH USE",
  "🍵 Try --hot.",
  ".BR cup (1)",
}, directory .. "/tea.1")

-- These are the lines of docs/authoring.md.
vim.api.nvim_create_autocmd("FileType", {
  pattern = { "nroff", "groff" },
  callback = function() vim.lsp.start({ name = "rman", cmd = { rman, "--lsp" } }) end,
})
vim.cmd("filetype on")
vim.cmd.edit(directory .. "/tea.1")

---@param rules string the rules of the diagnostics to wait for, with spaces between them
local function await(rules)
  local function shown()
    return table.concat(vim.tbl_map(function(own) return own.code end, vim.diagnostic.get(0)), " ")
  end
  assert(vim.wait(20000, function() return shown() == rules end), "the diagnostics are: " .. shown())
end

---@param method string
---@param line integer
---@param character integer
---@return table
local function ask(method, line, character)
  local position = { line = line, character = character }
  local params = { textDocument = { uri = vim.uri_from_bufnr(0) }, position = position }
  return vim.tbl_values(vim.lsp.buf_request_sync(0, "textDocument/" .. method, params, 20000))[1].result
end

await("option-hyphen")
assert(vim.diagnostic.get(0)[1].col == #"🍵 Try ")
vim.api.nvim_win_set_cursor(0, { 5, #"🍵 Try " })
vim.lsp.buf.code_action({ apply = true })
await("")
assert(vim.fn.getline(5) == "🍵 Try \\-\\-hot.")

vim.fn.append(6, ".Br")
await("unknown-macro")
assert(ask("hover", 1, 1).contents.value:find("Starts a section"))
assert(#ask("completion", 6, 2).items > 20)
assert(ask("documentSymbol", 0, 0)[2].name == "USE")
assert(ask("definition", 5, 5).uri:find("cup.1$"))
print("the language server works in Neovim " .. tostring(vim.version()) .. "\n")
