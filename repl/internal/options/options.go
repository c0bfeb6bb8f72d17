// Package options reads the command line. One table drives both that and --help.
//
// The standard flag package would not do: its errors are in English only, and
// it has no flag with an optional value.
package options

import (
	"slices"
	"strings"
	"time"

	"setlab/parser"
	"setlab/repl/internal/format"
	"setlab/repl/internal/remote"
	"setlab/repl/internal/spell"
	"setlab/repl/internal/text"
)

// A Switch is a setting that setlab decides unless it is told.
type Switch uint8

// The positions of a switch.
const (
	Auto Switch = iota
	On
	Off
)

// Or returns the setting, or the given value for Auto.
func (s Switch) Or(auto bool) bool { return s == On || s == Auto && auto }

// A Job is what a run is for.
type Job uint8

// The jobs.
const (
	Commands Job = iota
	Check
	Demo
	Lesson
	Help
	Version
)

// Options is a command line, read.
type Options struct {
	Job   Job
	Words []string // the command; or the files to check; or the name of the demo or lesson

	Server          *parser.Server // nil if none was named
	Clock           time.Time      // zero for the real clock
	Explain, Colour Switch
	Lang            text.Lang
	Format          format.Options

	Files       []string
	Interactive bool
	Echo        bool
	StopAtError bool

	Repeat        int64 // negative for no end
	Interval      time.Duration
	DB            int
	LastFromStdin bool
	QuotedInput   bool
	EvalFile      string

	Remote *remote.Config // nil unless a connection flag was given
}

// Parse reads the arguments after the program's name. Even with an error, it
// returns options that say in which language to report it.
func Parse(args []string, getenv func(string) string) (*Options, error) {
	o := &Options{Repeat: 1, Lang: localeLang(getenv), Format: format.Options{Between: "\n", After: "\n"}}
	for len(args) > 0 {
		var err error
		switch isFlag := len(args[0]) > 1 && args[0][0] == '-'; {
		case args[0] == "--":
			o.Words, args = append(o.Words, args[1:]...), nil
		case isFlag:
			args, err = o.readFlag(args)
		case o.Job == Commands:
			o.Words, args = args, nil
		default: // the names after --check and --lesson do not end the flags
			o.Words, args = append(o.Words, args[0]), args[1:]
		}
		if err != nil {
			return o, err
		}
	}
	if o.Remote != nil {
		o.Remote.DB = o.DB
		if o.Remote.Password == "" {
			o.Remote.Password = getenv("REDISCLI_AUTH")
		}
	}
	return o, o.conflict()
}

func localeLang(getenv func(string) string) text.Lang {
	for _, variable := range []string{"LC_ALL", "LC_MESSAGES", "LANG"} {
		if locale := getenv(variable); locale != "" {
			lang, _ := text.ParseLang(locale)
			return lang
		}
	}
	return text.English
}

func (o *Options) readFlag(args []string) (rest []string, err error) {
	name, value, attached := strings.Cut(args[0], "=")
	table := flags()
	i := slices.IndexFunc(table, func(f flag) bool { return f.name == name })
	if i < 0 {
		return nil, unknownFlag(name)
	}
	f, rest := table[i], args[1:]
	switch takesValue := f.value != "" && !f.takesWords; {
	case attached && f.takesWords:
		rest = append([]string{value}, rest...)
	case attached && !takesValue:
		return nil, text.M("{1} takes no value", "{1} 不带参数", text.S(name))
	case attached || !takesValue:
	case len(rest) > 0:
		value, rest = rest[0], rest[1:]
	case name == "-h": // as in redis-cli
		o.Job = Help
		return nil, nil
	default:
		return nil, text.M("{1} needs a value: {2}", "{1} 需要一个参数：{2}", text.S(name), text.S(name+" "+f.value))
	}
	if err := f.set(o, value); err != nil {
		return nil, text.M("{1}: {2}", "{1}：{2}", text.S(name), text.Of(err))
	}
	return rest, nil
}

func unknownFlag(name string) error {
	if len(name) > 2 && (name[1] == 'a' || name[1] == 'u') {
		name = name[:2] + "..." // the rest may be a password
	}
	if nearest := spell.Nearest(name, Names()); nearest != "" && len(name) > 3 {
		return text.M("there is no flag {1}; did you mean {2}?", "没有 {1} 这个选项；你想输入的是 {2} 吗？", text.S(name), text.S(nearest))
	}
	return text.M("there is no flag {1}", "没有 {1} 这个选项", text.S(name))
}

// HasCommand reports whether the command line itself gives a command to run.
func (o *Options) HasCommand() bool {
	return o.Job == Commands && (len(o.Words) > 0 || o.EvalFile != "")
}

func (o *Options) conflict() error {
	switch {
	case o.Job == Help || o.Job == Version:
		return nil
	case o.Job == Check && len(o.Words) == 0:
		return text.M("--check needs at least one file", "--check 至少需要一个文件")
	case o.Job == Demo && len(o.Words) != 1:
		return text.M("--demo needs one file, or one of the names tour, lock-race and redlock", "--demo 需要一个文件，或者 tour、lock-race、redlock 之一")
	case o.Job == Lesson && len(o.Words) > 1:
		return text.M("--lesson takes one name", "--lesson 只接受一个名称")
	case o.Job == Check && len(o.Files) > 0, o.Job != Commands && o.EvalFile != "":
		return text.M("-f does not go with --check, nor --eval with --check, --demo or --lesson", "-f 不能与 --check 同用；--eval 不能与 --check、--demo 或 --lesson 同用")
	case o.LastFromStdin && !o.HasCommand():
		return text.M("-x needs a command to add its argument to", "-x 需要一条命令，才能把读到的内容作为它的参数")
	case o.LastFromStdin && (o.Interactive || slices.Contains(o.Files, "-")):
		return text.M("-x reads all of standard input, which leaves none for commands", "-x 会读完标准输入，就无法再从中读取命令了")
	case o.Remote != nil && (o.Server != nil || !o.Clock.IsZero()):
		return text.M("--server and --clock are for the local engine, and do not go with a connection", "--server 和 --clock 只用于本地引擎，不能与连接选项同用")
	case o.Remote != nil && o.Remote.CAFile != "" && !o.Remote.TLS:
		return text.M("--cacert needs --tls or a rediss:// address", "--cacert 需要配合 --tls 或 rediss:// 地址使用")
	}
	return nil
}
