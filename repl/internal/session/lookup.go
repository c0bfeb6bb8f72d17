package session

import (
	"setlab/parser"
	"setlab/repl/internal/lookup"
)

func (s *Session) view() lookup.View {
	return lookup.View{Lang: s.Lang, Palette: s.Palette, Room: s.Room()}
}

// Listing returns the table of :keys for that command's arguments.
func (s *Session) Listing(args []string) (*lookup.Listing, error) {
	if node := s.Lab.Current(); node.Down {
		return nil, msgNodeDown(node.Number)
	}
	return &lookup.Listing{View: s.view(), World: s.Lab, Pattern: append(args, "*")[0]}, nil
}

func (s *Session) listKeys(c *call) error {
	listing, err := s.Listing(c.args)
	if err == nil {
		c.Lines = listing.Lines()
	}
	return err
}

func (s *Session) trial(c *call) (lookup.Trial, error) {
	words, badQuote := parser.Split(nil, c.rest)
	if badQuote != nil {
		return lookup.Trial{}, msgBadQuote
	}
	if len(words) == 0 {
		return lookup.Trial{}, errUsage
	}
	return lookup.NewTrial(words, s.Server(), s.Now()), nil
}

func (s *Session) whatIf(c *call) error {
	trial, err := s.trial(c)
	if err == nil {
		c.Lines, err = s.view().WhatIf(c.ctx, trial)
	}
	return err
}

func (s *Session) versions(c *call) error {
	trial, err := s.trial(c)
	if err == nil {
		c.Lines = s.view().Versions(c.ctx, trial)
	}
	return err
}
