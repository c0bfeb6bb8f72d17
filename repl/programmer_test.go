package repl_test

import (
	"slices"
	"strings"
)

// A programmer writes random Lua that always ends and raises no error. It is
// after faults of the compiler: in registers, jumps and closures.
type programmer struct {
	generator
	variables []string
	inLoop    bool
}

const prelude = `local seen, closures, steps, u = {}, {}, 0, 7 ` +
	`local function see(v) seen[#seen + 1] = tostring(v) end local function n(v) return tonumber(v) or 9 end ` +
	`local function two(v) return v, 8 end local function none() end local function more() steps = steps + 1 return steps < 9 end ` +
	`local o = {m = function(_, v) return v end} local a, b, c, t = 1, false, nil, {x = 4, 5} `

func (p programmer) program() string {
	p.variables = strings.Fields("a b c u t.x t[1]")
	return prelude + "local function main(...) " + p.block(3) + " end main(6, nil) " + p.block(2) +
		` see(a) see(b) see(c) see(u) see(t.x) see(t[1]) for _, f in ipairs(closures) do see(f()) end return table.concat(seen, " ")`
}

// expand fills in a shape: $e is an expression, $v a variable, $b a block, and $l a loop's block.
func (p programmer) expand(shape string, depth int) string {
	var code strings.Builder
	for i, piece := range strings.Split(shape, "$") {
		if i > 0 {
			inner := p
			switch piece[0] {
			case 'e':
				code.WriteString(p.expression(depth))
			case 'v':
				code.WriteString(p.variables[p.IntN(len(p.variables))])
			case 'l', 'f': // f is a function's block
				inner.inLoop = piece[0] == 'l'
				fallthrough
			default:
				code.WriteString(inner.block(depth))
			}
			piece = piece[1:]
		}
		code.WriteString(piece)
	}
	return code.String()
}

func (p programmer) expression(depth int) string {
	if depth <= 0 || p.IntN(4) == 0 {
		return p.expand(p.pick("$v|$v|$v|$v|$v|1|2|nil|true|false|'s'"), 0)
	}
	return p.expand(p.pick("$e and $e|$e or $e|($e and $e)|($e or $e)|not $e|($e) == ($e)|($e) ~= ($e)|(n($e) < n($e))|(n($e) >= n($e))|(n($e) + n($e))|"+
		"two($e)|(two($e))|(none())|o:m($e)|({$e, $e})[2]|({k = $e}).k|(function(...) return $e end)($e)|select('#', $e, $e)|(n($e) .. 1)|(-n($e) * 0 + 1)"), depth-1)
}

func (p programmer) block(depth int) string {
	const simple = "$v = $e|$v = $e|$v, $v = $e, $e|$v, $v = $e|$v = $e, $e|see($e)|closures[#closures + 1] = function() return $v end"
	const compound = "if $e then $b end|if $e then $b else $b end|if $e then $b elseif $e then $b end|do $b end|" +
		"for i = 1, 2 do $l end|for _, v in ipairs{4, 5} do $l end|for k, v in next, {4} do $l end|while ($e) and more() do $l end|" +
		"while more() do $l end|repeat $l until $e or not more()|pcall(function() $f if $e then error() end end)"
	var statements []string
	for range 1 + p.IntN(3) {
		kind := p.IntN(10)
		switch {
		case kind < 5 && depth > 0:
			statements = append(statements, p.expand(p.pick(compound), depth-1))
		case kind%4 == 0:
			names := p.pick("a|b|d|e|a, d|e, b")
			statements = append(statements, "local "+names+p.expand(p.pick("| = $e| = $e| = $e, $e"), 2))
			p.variables = slices.Concat(p.variables, strings.Split(names, ", "))
		default:
			statements = append(statements, p.expand(p.pick(simple), p.IntN(4)))
		}
	}
	if p.inLoop && p.IntN(4) == 0 {
		statements = append(statements, p.expand(p.pick("if $e then break end|do break end"), 1))
	}
	return strings.Join(statements, "; ") + ";"
}
