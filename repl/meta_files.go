package repl

import (
	"os"
	"path/filepath"

	"setlab/repl/internal/text"
)

// tooDeep ends every :source that led to it. Going on after it, a file that
// sources itself twice would run 65,536 times.
type tooDeep struct{ text.Message }

func (e tooDeep) Unwrap() error { return e.Message }

func (s *session) sourceFile(c *metaCall) error {
	const deepest = 16
	path := s.expandHome(c.args[0])
	// A path that leads nowhere from the working directory may be meant from the sourcing file's.
	if beside := filepath.Join(filepath.Dir(s.source.name), path); s.source.file != nil && !exists(path) && exists(beside) {
		path = beside
	}
	switch {
	case path == "-":
		return text.M("standard input cannot be sourced", "不能用 :source 读取标准输入")
	case s.source.depth == deepest:
		return tooDeep{text.M("{1} is nested more than 16 deep; does it source itself?", "{1} 的嵌套超过了 16 层；它是否引入了自己？", text.S(path))}
	}
	src, err := s.openSource(path)
	if err != nil {
		return err
	}
	defer src.close()
	src.depth, src.echo = s.source.depth+1, s.source.echo
	return s.runSource(c.ctx, src)
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

// expandHome does for "~/" what the shell would, whose rules these arguments follow.
func (s *session) expandHome(path string) string {
	if home := s.env.getenv("HOME"); home != "" && len(path) > 1 && path[:2] == "~/" {
		return filepath.Join(home, path[2:])
	}
	return path
}

func (s *session) save(c *metaCall) error {
	if s.sandbox {
		return nil // a page that is being checked writes no file
	}
	path := s.expandHome(c.args[0])
	if err := s.log.Save(path); err != nil {
		return text.M("cannot write {1}: {2}", "无法写入 {1}：{2}", text.S(path), cause(err))
	}
	c.note(text.M("Saved. setlab -f runs it again, and setlab --check verifies it.", "已保存。可用 setlab -f 重新执行，或用 setlab --check 核对。"))
	return nil
}
