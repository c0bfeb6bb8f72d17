package repl

import (
	"bufio"
	"io"
	"strconv"
	"strings"

	"setlab/engine"
	"setlab/repl/internal/editor"
	"setlab/repl/internal/format"
	"setlab/repl/internal/input"
	"setlab/repl/internal/notes"
	"setlab/repl/internal/options"
	"setlab/repl/internal/screen"
	"setlab/repl/internal/text"
	"setlab/repl/internal/transcript"
)

// output is where a session's words go: standard output, and the log for :save.
type output struct {
	sink    sink
	out     *bufio.Writer
	palette *screen.Palette
	printer format.Printer

	log      *transcript.Log // nil in a sandbox
	director *transcript.Director
	hushed   bool // the statement holds a password, so nothing of it is logged
}

// sink remembers a failed write, which the loop looks for after each statement.
type sink struct {
	io.Writer
	err error
}

func (s *sink) Write(p []byte) (n int, err error) {
	n, s.err = s.Writer.Write(p)
	return n, s.err
}

// How much of a session is kept for :save.
const scriptLogLimit, typedLogLimit = 4 << 20, 256 << 20

func (s *session) startRecording(setting transcript.Setting) {
	s.log = transcript.NewLog(scriptLogLimit)
	if s.lab != nil {
		s.director = transcript.NewDirector(setting)
	}
}

func (s *session) logging() bool {
	return s.log != nil && s.course == nil && !s.hushed && s.log.Admits(0)
}

// transcribing reports whether standard output is a transcript.
func (s *session) transcribing() bool { return s.options.Echo && s.source != nil && !s.source.typed }

// echoing reports whether statements are to be printed before their replies.
func (s *session) echoing() bool {
	return s.source != nil && !s.source.typed && (s.options.Echo || s.source.echo || s.course != nil)
}

func writeLines(w *bufio.Writer, lines ...string) {
	for _, line := range lines {
		_, _ = w.WriteString(line) // the sink keeps the error
		_ = w.WriteByte('\n')
	}
}

// print writes lines to standard output alone.
func (s *session) print(lines ...string) { writeLines(s.out, lines...) }

// say prints a message, wrapped to fit.
func (s *session) say(style screen.Style, message text.Part) {
	for _, line := range s.lang.Wrap(message, min(s.width(), screen.Columns)) {
		s.print(s.palette.Paint(style, line))
	}
}

func (s *session) width() int {
	if s.tty.out != nil {
		columns, _ := editor.Size(s.tty.out)
		return min(max(columns, 20), 120)
	}
	return screen.Columns
}

func (s *session) printReply(reply engine.Reply) {
	s.printer.Print(reply)
	if s.logging() && s.log.Admits(len(reply.Text)) {
		(&format.Printer{Out: s.log.Writer, Palette: &noColours}).Print(reply)
	}
}

var noColours screen.Palette

// printRefusal prints redis-cli's own answer to a line that it does not send.
func (s *session) printRefusal(words string) {
	if s.print(s.palette.Paint(screen.Bad, words)); s.logging() {
		writeLines(s.log.Writer, words)
	}
}

func (s *session) printNotes(all ...notes.Note) {
	if !s.explain {
		return
	}
	for _, note := range all {
		lines := note.Lines(s.lang, s.width())
		for _, line := range lines {
			s.print(s.palette.Paint(screen.Dim, line))
			s.noteSaid(line)
		}
		if s.logging() {
			writeLines(s.log.Writer, lines...)
		}
	}
}

func (s *session) noteSaid(comment string) {
	if s.options.Job == options.Demo {
		s.last.said = append(s.last.said, strings.TrimSpace(string(input.Uncolour([]byte(comment[1:])))))
	}
}

// display prints a table or some help. A transcript gets it as comments, so that it can be run again.
func (s *session) display(lines []string) {
	for _, line := range lines {
		comment := strings.TrimRight(notes.Prefix+strings.TrimPrefix(line, notes.Prefix), " ")
		if s.noteSaid(comment); s.transcribing() {
			line = comment
		}
		if s.print(line); s.logging() {
			writeLines(s.log.Writer, string(input.Uncolour([]byte(comment))))
		}
	}
}

// directives returns what a replay must be told before a statement. Call it before the statement runs.
func (s *session) directives(need transcript.Need) []string {
	if s.director == nil || s.course != nil {
		return nil
	}
	return s.director.Before(s.lab.Clock.Now(), need)
}

func (s *session) recording() bool { return s.echoing() || s.logging() }

// record puts a statement into the transcripts. One that a replay must not run
// becomes a comment, and one with a password is left out.
func (s *session) record(statement *input.Statement, prompt string, directives []string, replayable bool) {
	logging := s.logging() && s.log.Admits(statement.Size())
	if !logging && !s.echoing() {
		return
	}
	if logging && !s.echoing() && directives == nil && statement.IsPlain() { // most lines of a script
		_, _ = s.log.WriteString(prompt)
		_, _ = s.log.Write(append(append(s.log.AvailableBuffer(), statement.Text...), '\n'))
		return
	}
	line := prompt + statement.Spelling()
	if statement.Secret() {
		line, replayable, s.hushed = prompt+s.lang.In(text.M("(left out: it may hold a password)", "（已略去：可能含有密码）")), false, true
	}
	shown := line
	if !replayable {
		line = notes.Prefix + strings.ReplaceAll(line, "\n", "\n"+notes.Prefix)
	}
	if logging {
		writeLines(s.log.Writer, append(directives, line)...)
	}
	if s.transcribing() {
		s.print(append(directives, line)...)
	} else if s.echoing() {
		s.print(shown)
	}
}

// complain writes to standard error, with the file and line if there are any.
func (s *session) complain(message text.Message) {
	_ = s.out.Flush() // so that the two streams keep their order; the sink keeps the error
	lines := []string{"setlab: " + s.lang.In(message)}
	if s.source != nil && s.source.typed {
		lines = s.lang.Wrap(message, s.width())
	} else if s.source != nil && s.source.name != "" {
		lines[0] = "setlab: " + screen.Safe(s.source.name) + ":" + strconv.Itoa(s.source.line) + ": " + s.lang.In(message)
	}
	_, _ = io.WriteString(s.env.Stderr, strings.Join(lines, "\n")+"\n") // there is nowhere left to report a failure
}

func (s *session) warn(warnings ...text.Message) {
	for _, warning := range warnings {
		s.complain(text.M("warning: {1}", "警告：{1}", warning))
	}
}

// warnOfEncoding is for a file whose lines do not all pass through a reader, which would warn of them.
func (s *session) warnOfEncoding(name string, lines [][]byte) {
	if line, warning := input.FirstNotUTF8(lines); line != 0 {
		outer := s.source
		s.source = &source{name: name, line: line}
		s.warn(warning)
		s.source = outer
	}
}
