// Package script runs EVAL's Lua, and hides the library that does it.
//
// gopher-lua departs from Lua 5.1 in ways that would give wrong answers. So the
// syntax tree is rewritten before it is compiled, and a script sees none of the
// library's own functions. The limits guard against accidents, not against
// scripts written to do harm.
package script

import (
	"bytes"
	"context"
	"crypto/sha1"
	"errors"
	"fmt"
	"strings"

	lua "github.com/yuin/gopher-lua"
	"github.com/yuin/gopher-lua/parse"

	"setlab/engine/internal/reply"
	"setlab/parser"
)

// chunkName is what the servers call a script in error texts.
const chunkName = "user_script"

// A Program is a compiled script.
type Program struct {
	SHA      string
	ReadOnly bool // its first line has the flag no-writes
	Flagged  bool // it has a first line for flags, so without no-writes it counts as a write
	proto    *lua.FunctionProto
}

// Env is all that a script can reach.
type Env struct {
	Keys, Args []parser.Token
	Call       func(words []parser.Token) reply.Value
	Traits     parser.Traits
	Random     *Random
	Limits     Limits
}

// An Outcome is how a script ended.
type Outcome struct {
	Reply                  reply.Value
	Failed                 bool   // it raised an error, or passed a limit
	UnknownGlobal          string // the name, if reading it was that error
	MissingKey, MissingArg int    // the first index of KEYS and of ARGV that was read in vain
}

// SHA returns the name by which EVALSHA knows a script.
func SHA(source []byte) string { return fmt.Sprintf("%x", sha1.Sum(source)) }

// Compile checks a script. The text of its error is the server's reply.
func Compile(source []byte) (*Program, error) {
	program := &Program{SHA: SHA(source)}
	body, err := program.readShebang(source)
	if err != nil {
		return nil, err
	}
	chunk, err := parse.Parse(bytes.NewReader(body), chunkName)
	if err == nil {
		chunk, err = rewrite(chunk)
	}
	if err == nil {
		program.proto, err = lua.Compile(chunk, chunkName)
	}
	if err != nil {
		return nil, serverError("ERR Error compiling script (new function): " + describe(err, body))
	}
	return program, nil
}

// describe gives a compile error the shape that Lua gives it.
func describe(err error, source []byte) string {
	var syntax *parse.Error
	var compile *lua.CompileError
	switch {
	case errors.As(err, &syntax) && syntax.Pos.Line == parse.EOF:
		return fmt.Sprintf("%s:%d: %s near '<eof>'", chunkName, bytes.Count(source, []byte("\n"))+1, syntax.Message)
	case errors.As(err, &syntax):
		return fmt.Sprintf("%s:%d: %s near '%.80s'", chunkName, syntax.Pos.Line, syntax.Message, syntax.Token)
	case errors.As(err, &compile):
		return fmt.Sprintf("%s:%d: %s", chunkName, max(compile.Line, 1), compile.Message)
	}
	return chunkName + ":1: " + err.Error()
}

// serverError is an error in a server's own words, whatever Go's habits are.
type serverError string

func (e serverError) Error() string { return oneLine(string(e)) }

// readShebang takes a first line such as "#!lua flags=no-writes", and returns the rest.
func (p *Program) readShebang(source []byte) ([]byte, error) {
	if !bytes.HasPrefix(source, []byte("#!")) {
		return source, nil
	}
	end := bytes.IndexByte(source, '\n')
	if end < 0 {
		return nil, serverError("ERR Invalid script shebang")
	}
	words := strings.Fields(string(source[:end]))
	if words[0] != "#!lua" {
		return nil, serverError("ERR Unexpected engine in script shebang: " + words[0])
	}
	for _, word := range words[1:] {
		flags, ok := strings.CutPrefix(word, "flags=")
		if !ok {
			return nil, serverError("ERR Unknown lua shebang option: " + word)
		}
		for flag := range strings.FieldsFuncSeq(flags, func(r rune) bool { return r == ',' }) {
			switch flag {
			case "no-writes":
				p.ReadOnly = true
			case "allow-oom", "allow-stale", "no-cluster", "allow-cross-slot-keys":
			default:
				return nil, serverError("ERR Unexpected flag in script shebang: " + flag)
			}
		}
	}
	p.Flagged = true
	return source[end:], nil
}

// Run runs the program in a Lua state of its own, so nothing carries over.
func (p *Program) Run(ctx context.Context, env Env) Outcome {
	guard := startGuard(ctx, env.Limits)
	defer guard.stop()
	box := newSandbox(env, guard)
	state := box.state
	defer state.Close()

	line := 1
	noteLine := state.NewFunction(func(state *lua.LState) int {
		line = currentLine(state)
		return 1
	})
	state.Push(state.NewFunctionFromProto(p.proto))
	err := state.PCall(0, 1, noteLine)
	if err == nil {
		box.outcome.Reply = box.toReply(state.Get(-1), 0)
	}
	switch {
	case guard.ctx.Err() != nil:
		box.outcome.Reply, box.outcome.Failed = reply.Text(reply.Error, guard.verdict()), true
	case err != nil:
		text := box.errorText(thrown(err)) + " script: "
		if !env.Traits.ErrorOmitsSHA {
			text += p.SHA + ", "
		}
		text += fmt.Sprintf("on @%s:%d.", chunkName, line)
		box.outcome.Reply, box.outcome.Failed = reply.Text(reply.Error, oneLine(text)), true
	}
	return box.outcome
}

// currentLine returns the line that the innermost Lua function has reached.
func currentLine(state *lua.LState) int {
	for level := 0; ; level++ {
		frame, ok := state.GetStack(level)
		if !ok {
			return 1
		}
		if _, err := state.GetInfo("l", frame, lua.LNil); err == nil && frame.CurrentLine > 0 {
			return frame.CurrentLine
		}
	}
}

// thrown returns the Lua value behind an error of the library.
func thrown(err error) lua.LValue {
	var raised *lua.ApiError
	if !errors.As(err, &raised) {
		return lua.LString(err.Error())
	}
	text, ok := raised.Object.(lua.LString)
	if !ok {
		return raised.Object
	}
	if strings.HasSuffix(string(text), "registry overflow") || strings.HasSuffix(string(text), "callstack overflow") {
		return lua.LString(chunkName + ":1: stack overflow")
	}
	return lua.LString(inLuasWords(string(text)))
}

// inLuasWords rewords the library's two commonest errors. Lua would also name
// the variable at fault, which the library does not know.
func inLuasWords(message string) string {
	if where, rest, found := strings.Cut(message, ": cannot perform "); found {
		_, operands, _ := strings.Cut(rest, " operation between ")
		if left, right, ok := strings.Cut(operands, " and "); ok && left == "number" {
			return where + ": attempt to perform arithmetic on a " + right + " value"
		} else if ok {
			return where + ": attempt to perform arithmetic on a " + left + " value"
		}
	}
	if where, rest, found := strings.Cut(message, ": attempt to index a non-table object("); found {
		kind, _, _ := strings.Cut(rest, ")")
		return where + ": attempt to index a " + kind + " value"
	}
	return message
}

func (b *sandbox) errorText(raised lua.LValue) string {
	if table, ok := raised.(*lua.LTable); ok {
		if text, ok := asString(table.RawGetString("err")); ok {
			return cString(text)
		}
		return "ERR unknown error"
	}
	return "ERR " + cString(b.plainText(raised))
}

// oneLine makes text fit a status or error reply.
func oneLine(text string) string {
	return strings.NewReplacer("\r", " ", "\n", " ").Replace(text)
}

// cString cuts text at its first NUL, as the servers' C functions do.
func cString(text string) string {
	before, _, _ := strings.Cut(text, "\x00")
	return before
}
