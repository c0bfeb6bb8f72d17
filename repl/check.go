package repl

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"slices"
	"strconv"
	"strings"
	"time"

	"setlab/engine"
	"setlab/parser"
	"setlab/repl/internal/format"
	"setlab/repl/internal/input"
	"setlab/repl/internal/lab"
	"setlab/repl/internal/page"
	"setlab/repl/internal/screen"
	"setlab/repl/internal/text"
	"setlab/repl/internal/transcript"
)

// checkFiles is --check. It goes through every file, whatever it finds in one.
func (s *session) checkFiles(ctx context.Context) error {
	for _, path := range s.options.Words {
		lines, err := s.readWhole(path)
		if err != nil {
			s.complain(text.Of(err))
			s.status = statusUsage
			continue
		}
		c := checker{session: s, page: &source{name: path}}
		if !c.checkPage(ctx, lines) {
			s.status = max(s.status, statusFailed)
		}
	}
	return ctx.Err()
}

func (s *session) readWhole(path string) ([][]byte, error) {
	stream := s.env.Stdin
	if path != "-" {
		file, err := openFile(path)
		if err != nil {
			return nil, err
		}
		defer func() { _ = file.Close() }()
		stream = file
	}
	lines, err := input.ReadLines(stream)
	if err != nil {
		return nil, readFailure(path, err)
	}
	return lines, nil
}

// A checker plays one page in a session of its own, and compares what that prints.
type checker struct {
	*session
	page    *source
	reader  *input.Reader // of the block being checked
	player  *session
	printed bytes.Buffer

	compared, failures int
}

func (c *checker) checkPage(ctx context.Context, lines [][]byte) (passed bool) {
	blocks := slices.DeleteFunc(page.Blocks(lines), func(b page.Block) bool { return !b.IsSession() })
	c.startPlayer(ctx, blocks)
	c.source = c.page
	for _, block := range blocks {
		c.checkBlock(ctx, block)
	}
	c.source = nil
	name := text.S(c.page.name)
	switch {
	case c.failures > 0:
		c.say(screen.Bad, text.M("{1}: {2} wrong, {3} right", "{1}：{2} 处不符，{3} 处相符", text.Code(name), text.N(c.failures), text.N(c.compared)))
	case c.compared == 0:
		c.complain(text.M("{1}: nothing to check: no command at a Redis prompt has a reply written under it", "{1}：没有可核对的内容：找不到带 Redis 提示符且下方写有回复的命令", name))
	default:
		c.say(screen.Good, text.M("{1}: ok, {2} checked", "{1}：通过，已核对 {2} 处", text.Code(name), text.N(c.compared)))
	}
	return c.failures == 0 && c.compared > 0
}

func (c *checker) startPlayer(ctx context.Context, blocks []page.Block) {
	setting := transcript.Setting{Start: cmp.Or(c.options.Clock, c.tick.Truncate(time.Second))}
	for _, block := range blocks {
		for _, line := range block.Lines {
			_, _ = setting.Read(line) // a faulty one is reported when its line is reached
		}
	}
	world := c.world
	if c.lab != nil {
		world = localWorld(lab.Scratch(cmp.Or(c.options.Server, setting.Server, parser.Default()), setting.Start), setting.Seed)
	}
	c.player = c.child(world)
	c.player.sink.Writer, c.player.printer.Options, c.player.source = &c.printed, c.options.Format, c.page
	if db := cmp.Or(c.options.DB, setting.DB); db != 0 && c.lab != nil {
		c.player.selectDB(ctx, db)
	}
}

func (c *checker) checkBlock(ctx context.Context, block page.Block) {
	cursor := &input.Cursor{Rest: block.Lines}
	for c.reader = input.NewReader(cursor, block.FirstLine); ctx.Err() == nil; {
		statement, err := c.reader.Next()
		if err != nil {
			return
		}
		c.page.line = statement.Line
		switch {
		case statement.Kind == input.Comment:
			c.follow(statement.Text)
		case statement.Kind == input.Written: // under a line such as "$ redis-cli", which ran nothing
		case isOtherProgram(statement.Text) && !statement.Prompted:
			for len(cursor.Rest) > 0 && !input.StartsCommand(input.Uncolour(cursor.Rest[0])) {
				c.reader.Skip()
			}
		default:
			c.checkStatement(ctx, statement, cursor)
		}
	}
}

// isOtherProgram recognises a shell line, which with its output is none of --check's business.
func isOtherProgram(line []byte) bool { return bytes.HasPrefix(line, []byte("$ ")) }

// follow obeys a comment that is a directive.
func (c *checker) follow(comment []byte) {
	var setting transcript.Setting
	if _, err := setting.Read(comment); err != nil {
		c.failures++
		c.complain(text.Of(err))
	} else if c.player.lab != nil {
		c.player.lab.Clock.Advance(setting.Waited)
	}
}

func (c *checker) checkStatement(ctx context.Context, statement *input.Statement, cursor *input.Cursor) {
	c.warn(statement.Warnings...)
	c.printed.Reset()
	c.player.status = statusOK
	err := c.player.run(ctx, statement)
	_ = c.player.out.Flush() // into memory
	last := c.player.last
	actual := slices.DeleteFunc(strings.Split(c.printed.String(), "\n"), func(line string) bool {
		return strings.TrimSpace(line) == "" || !last.replied && input.IsComment([]byte(line))
	})
	written := c.writtenReply(cursor, statement.Prompted, actual)
	failed := last.problem != nil || last.replied && last.reply.Kind == engine.Error
	switch {
	case errors.Is(err, errQuit):
	case last.problem != nil && len(actual) == 0:
		c.mismatch(statement, written, []string{c.lang.In(text.Of(last.problem))})
	case c.player.status != statusOK:
		c.mismatch(statement, written, []string{c.lang.In(text.M("a line of that file failed; run it with -f to see which", "该文件中有一行执行失败；用 -f 运行可查看是哪一行"))})
	case len(written) > 0 && slices.EqualFunc(written, actual, format.Matches):
		c.compared++
	case len(written) > 0, failed && statement.Prompted:
		c.mismatch(statement, written, actual)
	case failed:
		c.warn(text.M("This line has no prompt, and as a command it gives {1}", "此行没有提示符，当作命令执行的结果是 {1}", text.S(screen.Shorten(strings.Join(actual, " "), 100))))
	case statement.Prompted && last.replied && len(actual) > 0:
		c.warn(text.M("No reply is written under this command, so it was run but not checked.", "这条命令下方没有写回复，因此只执行、未核对。"))
	}
}

// writtenReply takes the lines under a command that are its reply. A script can
// reply with any status, so a line that is the actual reply counts whatever its shape.
func (c *checker) writtenReply(cursor *input.Cursor, prompted bool, actual []string) (written []string) {
	for ; len(cursor.Rest) > 0; c.reader.Skip() {
		line := bytes.TrimRight(input.Uncolour(cursor.Rest[0]), " \t")
		isDirective, _ := new(transcript.Setting).Read(line)
		switch expected := len(written) < len(actual) && format.Matches(string(line), actual[len(written)]); {
		case expected:
			written = append(written, string(line))
		case isDirective || input.StartsCommand(line) || isOtherProgram(line):
			return written
		case len(line) == 0 || input.IsComment(line) || input.IsTiming(line):
		case input.IsReply(line), prompted && !input.NamesCommand(line):
			written = append(written, string(line))
		default:
			return written
		}
	}
	return written
}

func (c *checker) mismatch(statement *input.Statement, written, actual []string) {
	const mostLines, widest = 20, 400
	c.failures++
	command, _, _ := strings.Cut(statement.PublicSpelling(), "\n")
	c.print(c.palette.Paint(screen.Bold, screen.Safe(c.page.name)+":"+strconv.Itoa(statement.Line)+": "+screen.Shorten(command, widest)))
	// Of a long reply, show the part from the first difference on.
	same := 0
	for max(len(written), len(actual))-same > mostLines && same < min(len(written), len(actual)) && format.Matches(written[same], actual[same]) {
		same++
	}
	for i, lines := range [][]string{written[same:], actual[same:]} {
		shown := []string{c.lang.In(text.M("(nothing)", "（无）"))}
		for n, line := range lines[:min(len(lines), mostLines)] {
			shown = append(shown[:n], screen.Shorten(screen.Safe(line[:min(len(line), 8*widest)]), widest))
		}
		label := []text.Message{text.M("  written: ", "  文中写的："), text.M("  actual:  ", "  实际结果：")}[i]
		c.print(screen.Hang(c.lang.In(label), shown)...)
	}
}
