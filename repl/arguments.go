package repl

import (
	"bytes"
	"context"
	"slices"
	"strconv"

	"setlab/engine"
	"setlab/parser"
	"setlab/repl/internal/input"
	"setlab/repl/internal/text"
)

// runArguments runs the command that the command line gives.
func (s *session) runArguments(ctx context.Context) error {
	words, err := s.argumentWords()
	if err != nil {
		return err
	}
	statement := &input.Statement{Kind: input.Command, Words: words, FromShell: true}
	if name := words[0].Text; len(name) > 0 && name[0] == ':' {
		statement = input.Parse(statement.Spelling())
	} else if words[0].Is("QUIT") {
		s.printer.Print(engine.Reply{Kind: engine.Status, Text: []byte("OK")})
		return nil
	}
	s.source = &source{}
	for i := int64(0); i != s.options.Repeat && err == nil && s.last.problem == nil; i++ {
		if i > 0 {
			err = s.pause(ctx)
		}
		if err == nil {
			err = s.run(ctx, statement)
		}
	}
	return err
}

func (s *session) argumentWords() ([]parser.Token, error) {
	words := parser.Words(s.options.Words...)
	for i := 0; s.options.QuotedInput && i < len(words); i++ {
		split, err := parser.Split(nil, words[i].Text)
		if err != nil || len(split) != 1 {
			s.printRefusal("Invalid quoted string")
			return nil, errStopped
		}
		words[i].Text = split[0].Text
	}
	if path := s.options.EvalFile; path != "" {
		var err error
		if words, err = s.evalWords(path, words); err != nil {
			return nil, usageError{text.Of(err)}
		}
	}
	if s.options.LastFromStdin {
		value, err := input.ReadValue(s.env.Stdin)
		if err != nil {
			return nil, readFailure("stdin", err)
		}
		words = append(words, parser.Token{Text: value})
	}
	return words, nil
}

// evalWords makes an EVAL of a file and of "key... , arg...".
func (s *session) evalWords(path string, words []parser.Token) ([]parser.Token, error) {
	file, err := openFile(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	script, err := input.ReadText(file)
	if err != nil {
		return nil, readFailure(path, err)
	}
	s.warnOfEncoding(path, bytes.Split(script, []byte("\n")))
	keys := len(words)
	if comma := slices.IndexFunc(words, func(word parser.Token) bool { return word.Is(",") }); comma >= 0 {
		keys, words = comma, slices.Delete(words, comma, comma+1)
	}
	return append(parser.Words("EVAL", string(script), strconv.Itoa(keys)), words...), nil
}
