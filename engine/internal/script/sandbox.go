package script

import (
	"maps"
	"slices"

	lua "github.com/yuin/gopher-lua"

	"setlab/parser"
)

// A sandbox is the Lua state of one run.
type sandbox struct {
	state   *lua.LState
	env     Env
	guard   *guard
	outcome Outcome

	contents   map[*lua.LTable]*lua.LTable // of each read-only table, which is itself an empty front
	addresses  map[lua.LValue]int          // what tostring shows, the same on every run
	pcallDepth int
	resp3      bool
}

// A library is a set of functions by name.
type library map[string]func(call) int

const readOnlyText = "Attempt to modify a readonly table"

// lacking are the globals of real servers that are out of setlab's scope.
var lacking = []string{"cjson", "cmsgpack", "struct", "bit", "coroutine", "load", "loadstring"}

func newSandbox(env Env, guard *guard) *sandbox {
	b := &sandbox{state: lua.NewState(stateOptions), env: env, guard: guard, contents: map[*lua.LTable]*lua.LTable{}}
	b.state.SetContext(guard.ctx)

	globals := b.table(baseLibrary())
	b.fill(globals, operatorHelpers())
	text := b.readOnly(b.table(stringLibrary()))
	server := b.readOnly(b.serverLibrary())
	globals.RawSetString("string", text)
	globals.RawSetString("table", b.readOnly(b.table(tableLibrary())))
	globals.RawSetString("math", b.readOnly(b.mathLibrary()))
	globals.RawSetString("redis", server)
	if env.Traits.ServerGlobal {
		globals.RawSetString("server", server)
	}
	if env.Traits.OSGlobal {
		globals.RawSetString("os", b.readOnly(b.table(library{"clock": processClock})))
	}
	globals.RawSetString("KEYS", b.words(env.Keys, &b.outcome.MissingKey))
	globals.RawSetString("ARGV", b.words(env.Args, &b.outcome.MissingArg))
	globals.RawSetString("_VERSION", lua.LString("Lua 5.1"))
	globals.Metatable = b.table(library{"__index": unknownGlobal})
	b.state.Env = b.readOnly(globals)
	globals.RawSetString("_G", b.state.Env)

	stringBehaviour := b.table(stringArithmetic())
	stringBehaviour.RawSetString("__index", text)
	b.state.SetMetatable(lua.LString(""), stringBehaviour)
	return b
}

func (b *sandbox) table(functions library) *lua.LTable {
	table := b.state.CreateTable(0, len(functions))
	b.fill(table, functions)
	return table
}

func (b *sandbox) fill(table *lua.LTable, functions library) {
	for _, name := range slices.Sorted(maps.Keys(functions)) {
		table.RawSetString(name, b.function(name, functions[name]))
	}
}

func (b *sandbox) function(name string, body func(call) int) *lua.LFunction {
	return b.state.NewFunction(func(state *lua.LState) int { return body(call{state, b, name}) })
}

func (b *sandbox) readOnly(contents *lua.LTable) *lua.LTable {
	front := b.state.CreateTable(0, 0)
	behaviour := b.table(library{"__newindex": func(c call) int { return c.fail(readOnlyText) }})
	behaviour.RawSetString("__index", contents)
	front.Metatable, b.contents[front] = behaviour, contents
	return front
}

// readable returns the table that really holds a table's fields.
func (b *sandbox) readable(table *lua.LTable) *lua.LTable {
	if contents := b.contents[table]; contents != nil {
		return contents
	}
	return table
}

// words builds KEYS or ARGV, and notes the first index that a script reads past the end.
func (b *sandbox) words(words []parser.Token, missing *int) *lua.LTable {
	table := b.state.CreateTable(len(words), 0)
	for i, word := range words {
		table.RawSetInt(i+1, lua.LString(word.Text))
	}
	table.Metatable = b.table(library{hiddenMark: nil, "__index": func(c call) int {
		if index, ok := c.Get(2).(lua.LNumber); ok && *missing == 0 && int(index) > len(words) {
			*missing = int(index)
		}
		return c.give(lua.LNil)
	}})
	return table
}

// hiddenMark is a field of the metatables that getmetatable does not show.
const hiddenMark = "(hidden)"

func unknownGlobal(c call) int {
	name := c.box.plainText(c.Get(2))
	if slices.Contains(lacking, name) {
		return c.fail("setlab lacks '" + name + "' (the real server has it)")
	}
	c.box.outcome.UnknownGlobal = name
	return c.fail("Script attempted to access nonexistent global variable '" + name + "'")
}
