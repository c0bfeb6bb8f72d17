package repl

import (
	"setlab/parser"
	"setlab/repl/internal/lookup"
	"setlab/repl/internal/text"
)

func (s *session) view() lookup.View { return lookup.View{Lang: s.lang, Palette: s.palette} }

func (s *session) listKeys(c *metaCall) error {
	if node := s.lab.Current(); node.Down {
		return text.M("node {1} is down", "节点 {1} 已宕机", text.N(node.Number))
	}
	c.lines = s.view().Keys(s.lab, append(c.args, "*")[0])
	return nil
}

func (s *session) trial(c *metaCall) (lookup.Trial, error) {
	words, badQuote := parser.Split(nil, c.rest)
	if badQuote != nil {
		return lookup.Trial{}, text.M("a quote is not closed, or no space follows it", "引号没有闭合，或者闭合的引号后面没有空格")
	}
	if len(words) == 0 {
		return lookup.Trial{}, errUsage
	}
	now := s.tick
	if s.lab != nil {
		now = s.lab.Clock.Now()
	}
	return lookup.NewTrial(words, s.backend.Server(), now), nil
}

func (s *session) whatIf(c *metaCall) error {
	trial, err := s.trial(c)
	if err == nil {
		c.lines, err = s.view().WhatIf(c.ctx, trial)
	}
	return err
}

func (s *session) versions(c *metaCall) error {
	trial, err := s.trial(c)
	if err == nil {
		c.lines = s.view().Versions(c.ctx, trial)
	}
	return err
}
