package engine

import (
	"context"
	"strings"

	"setlab/engine/internal/script"
	"setlab/parser"
)

func impossibleSHA(cmd *parser.Command) bool {
	const hexDigits = 40
	return cmd.Spec.Name == "EVALSHA" && len(cmd.Arg(0)) != hexDigits
}

func (c *Client) eval(ctx context.Context, cmd *parser.Command) Reply {
	e := c.engine
	var program *script.Program
	if cmd.Spec.Name == "EVAL" {
		var err error
		if program, err = e.load(cmd.Arg(0)); err != nil {
			return c.because(ScriptInvalid, failure(err.Error()))
		}
	} else if program = e.scripts[strings.ToLower(string(cmd.Arg(0)))]; program == nil {
		return c.because(UnknownScript, failure(e.traits.NoScript))
	}

	selected := c.db
	defer func() { c.db = selected }() // a script's SELECT ends with the script
	words, keyCount := cmd.Args()[2:], cmd.Int(1)
	outcome := program.Run(ctx, script.Env{
		Keys: words[:keyCount], Args: words[keyCount:],
		Traits: e.traits, Random: &e.random, Limits: script.DefaultLimits,
		Call: func(words []parser.Token) Reply { return c.callFromScript(ctx, program, words) },
	})
	if c.report != nil {
		c.report.MissingArg, c.report.MissingKey = outcome.MissingArg, outcome.MissingKey
		c.report.Culprit = []byte(outcome.UnknownGlobal)
	}
	if outcome.Failed {
		c.decided(ScriptFailed)
	}
	return outcome.Reply
}

// load compiles a script unless it is known, and keeps it for EVALSHA.
func (e *Engine) load(source []byte) (*script.Program, error) {
	if program := e.scripts[script.SHA(source)]; program != nil {
		return program, nil
	}
	program, err := script.Compile(source)
	if err != nil {
		return nil, err
	}
	if e.scripts == nil {
		e.scripts = map[string]*script.Program{}
	}
	e.scripts[program.SHA] = program
	return program, nil
}

func (c *Client) callFromScript(ctx context.Context, program *script.Program, words []parser.Token) Reply {
	traits := &c.engine.traits
	command := "Redis command"
	if traits.PlainCallError {
		command = "command"
	}
	cmd := new(parser.Command)
	c.engine.server.Check(cmd, nil, words)
	switch err := cmd.Err; {
	case err != nil && (err.Cause == parser.NotImplemented || err.Cause == parser.TooLarge):
		return failure(err.Text)
	case cmd.Spec == nil && err.Cause != parser.MissingWord:
		return failure("ERR Unknown " + command + " called from script")
	case err != nil && err.Stage == parser.WhenReceived:
		return failure("ERR Wrong number of args calling " + command + " from script")
	case !cmd.Scriptable():
		return failure("ERR This " + traits.ScriptBrand + " command is not allowed from script")
	case cmd.Spec.Writes && program.ReadOnly:
		return failure("ERR Write commands are not allowed from read-only scripts.")
	}
	return c.step(ctx, cmd)
}

func (c *Client) manageScripts(cmd *parser.Command) Reply {
	switch cmd.Spec.Name {
	case "SCRIPT LOAD":
		program, err := c.engine.load(cmd.Arg(0))
		if err != nil {
			return c.because(ScriptInvalid, failure(err.Error()))
		}
		return bulkString(program.SHA)
	case "SCRIPT EXISTS":
		known := make([]Reply, len(cmd.Args()))
		for i, sha := range cmd.Args() {
			known[i] = oneIf(c.engine.scripts[strings.ToLower(string(sha.Text))] != nil)
		}
		return array(known...)
	}
	c.engine.scripts = nil
	return okReply
}
