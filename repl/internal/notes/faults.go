package notes

import (
	"bytes"
	"slices"
	"strings"

	"setlab/parser"
	"setlab/repl/internal/input"
	"setlab/repl/internal/spell"
	"setlab/repl/internal/text"
)

// fault explains an error of the parser.
func (e explanation) fault() Note {
	err := e.Fault
	var message text.Message
	switch err.Cause {
	case parser.UnknownCommand:
		message = e.unknownCommand()
	case parser.NotImplemented:
		return surprising(text.M("setlab runs SET and the commands around it; HELP lists them. For the rest, connect it to a real server with -h.",
			"setlab 只实现 SET 及其相关命令，HELP 会列出它们。其他命令请用 -h 连接真实的服务器。"))
	case parser.TooNew:
		message = e.tooNew(e.wordPart(err.Word), err.Since)
	case parser.MissingWord, parser.ExtraWord:
		message = e.wordCount()
	case parser.UnknownOption:
		message = e.unknownOption()
	case parser.Clash:
		message = e.clash()
	case parser.MissingValue:
		message = e.missingValue()
	case parser.NotInteger, parser.NotPositive, parser.OutOfRange:
		message = e.badNumber()
	case parser.BadDigest:
		message = text.M("A digest is the 16 hexadecimal digits that DIGEST replies with. To compare the value itself, use IFEQ or IFNE.",
			"摘要是 DIGEST 返回的 16 位十六进制数。要直接比较值，请用 IFEQ 或 IFNE。")
	case parser.BadKeyCount:
		message = text.M("This word is numkeys, and must count the keys that follow it. HELP {1} has an example.",
			"这个位置是 numkeys，必须等于后面键的个数。HELP {1} 里有示例。", e.namePart())
	default:
		message = text.M("A key or value can hold 512 MiB at most. Nothing was written.",
			"键或值最大为 512 MiB。未写入任何内容。")
	}
	return Note{Message: message, marked: markWords(e.Command, err.Word, err.Other), surprise: true}
}

func (e explanation) word(i int) []byte { return e.Command.Words[i].Text }

// keyword returns a word in upper case, or "" if it is too long to be a keyword.
func (e explanation) keyword(i int) string {
	const longest = 64
	if i >= len(e.Command.Words) || len(e.word(i)) > longest {
		return ""
	}
	return strings.ToUpper(string(e.word(i)))
}

func (e explanation) wordPart(i int) text.Part {
	if option := e.optionAt(i); i == 0 || option != nil {
		return text.S(e.keyword(i))
	}
	return text.Quoted(e.word(i))
}

func (e explanation) syntax() text.Part { return text.S(e.server.Syntax(e.Command.Spec)) }

// respell returns the command with the words from one index up to another replaced.
func (e explanation) respell(from, to int, replacement ...string) text.Part {
	const mostWords = 12
	var words []string
	for _, word := range e.Command.Words {
		words = append(words, shown(word.Text))
	}
	if words = slices.Replace(words, from, to, replacement...); len(words) > mostWords {
		words = append([]string{"..."}, replacement...)
	}
	return text.Code(strings.Join(words, " "))
}

func (e explanation) unknownCommand() text.Message {
	typed := e.keyword(0)
	if e.Fault.Word > 0 {
		typed += " " + e.keyword(1)
	}
	var names []string
	for _, spec := range parser.Commands() {
		if e.server.Has(spec.Since) {
			names = append(names, string(spec.Name))
		}
	}
	first, _, hasSpace := strings.Cut(typed, " ")
	switch nearest := spell.Nearest(typed, append(names, input.ClientCommandNames()...)); {
	case hasSpace && parser.Lookup(first) != nil:
		return text.M("The quotes make all of this the command's name. Quote only the words that hold spaces.",
			"引号使这一整段都成了命令名。只需给含空格的词加引号。")
	case strings.HasPrefix(typed, "："):
		return text.M("setlab's own commands start with a plain colon, not a full-width one.",
			"setlab 自己的命令以半角冒号 : 开头，而不是全角冒号。")
	case nearest != "":
		return text.M("There is no such command. Did you mean {1}?", "没有这个命令。你想输入的是 {1} 吗？", text.S(nearest))
	}
	return text.M("There is no such command. HELP lists the Redis commands, and :help lists setlab's own.",
		"没有这个命令。HELP 列出 Redis 命令，:help 列出 setlab 自己的命令。")
}

func (e explanation) tooNew(what text.Part, since parser.Since) text.Message {
	message := text.M("{1} does not take {2}: that came with {3}.",
		"{1} 不支持 {2}：它是 {3} 才加入的。", text.S(e.server.Name()), what, text.S(since.String()))
	servers := parser.Servers()
	if strings.HasPrefix(e.server.Name(), "valkey") {
		slices.Reverse(servers)
	}
	if i := slices.IndexFunc(servers, func(s *parser.Server) bool { return s.Has(since) }); i >= 0 && e.Client != "" {
		return message.Then(text.M("Try {1}", "试试 {1}", text.Code(":server "+servers[i].Name())))
	}
	return message
}

func (e explanation) wordCount() text.Message {
	cmd, err := e.Command, e.Fault
	if cmd.Spec == nil {
		return text.M("SCRIPT needs LOAD, EXISTS or FLUSH after it.", "SCRIPT 后面需要 LOAD、EXISTS 或 FLUSH。")
	}
	usage := text.M("The syntax is {1}", "语法为 {1}", e.syntax())
	params := cmd.Spec.Params
	if err.Cause == parser.MissingWord {
		outline := e.server.Outline(cmd.Words)
		needed := outline.Needed
		if len(needed) == 0 {
			return text.M("A word is missing.", "少了一个参数。").Then(usage)
		}
		missing := text.M("A word is missing: {1}.", "缺少 {1}。", text.S(needed[0].Name))
		if outline.Repeats && len(cmd.Words) > len(params)+1 {
			missing = missing.Then(text.M("Quote a value that holds spaces.", "含空格的值要加引号。"))
		}
		if e.name() == "SET" {
			usage = text.M("Write {1}", "请写成 {1}", text.Code("SET key value"))
		}
		return missing.Then(usage)
	}
	if set := e.asSet(); set != "" && findOption(parser.Lookup("SET"), e.keyword(err.Word)) != nil {
		return text.M("{1} takes no options, but SET does: {2}",
			"{1} 不接受选项，而 SET 可以：{2}", e.namePart(), text.Code(set+" "+e.joined(err.Word, len(cmd.Words), shown)))
	}
	if len(params) > 0 && slices.Contains([]string{"value", "message"}, params[len(params)-1].Name) {
		return e.quoteValue(err.Word-1, len(cmd.Words))
	}
	return text.M("That is one word too many.", "多了参数。").Then(usage)
}

func (e explanation) joined(from, to int, show func([]byte) string) string {
	var words []string
	for i := from; i < to; i++ {
		words = append(words, show(e.word(i)))
	}
	return strings.Join(words, " ")
}

func (e explanation) quoteValue(from, to int) text.Message {
	value := e.joined(from, to, func(word []byte) string { return string(word[:min(len(word), 200)]) })
	if bare := strings.Trim(value, "“”‘’"); len(value)-len(bare) == len("“”") {
		value = bare
	}
	return text.M("A space ends the value, so {1} became a word of its own. Quote it: {2}",
		"空格会结束一个值，所以 {1} 成了单独的参数。请加上引号：{2}",
		text.Quoted(e.word(from+1)), e.respell(from, to, shown([]byte(value))))
}

func findOption(spec *parser.Spec, keyword string) *parser.OptionSpec {
	for _, option := range slices.Concat(spec.Options...) {
		if option.Option.String() == keyword {
			return &option
		}
	}
	return nil
}

func (e explanation) optionAt(i int) *parser.OptionSpec {
	if e.Command.Spec == nil {
		return nil
	}
	return findOption(e.Command.Spec, e.keyword(i))
}

func (e explanation) unknownOption() text.Message {
	at, spec := e.Fault.Word, e.Command.Spec
	word := e.keyword(at)
	var names []string
	for _, option := range slices.Concat(spec.Options...) {
		if e.server.Has(option.Since) {
			names = append(names, option.Option.String())
		}
	}
	afterValue := e.name() == "SET" && at == 3
	letters := word[:len(word)-len(strings.TrimLeft(word, "ABCDEFGHIJKLMNOPQRSTUVWXYZ"))]
	glued, rest := findOption(spec, letters), strings.TrimLeft(word[len(letters):], " =:")
	_, isNumber := parser.Integer(e.word(at))
	switch nearest := spell.Nearest(word, names); {
	case afterValue && e.optionAt(2) != nil && e.optionAt(2).Value != nil:
		return text.M("The value is missing, so {1} was taken for it. Write {2}",
			"缺少值，所以 {1} 被当成了值。请写成 {2}", e.wordPart(2), e.respell(2, 2, "value"))
	case isNumber && findOption(spec, "EX") != nil && e.Command.Lifetime.Unit == 0:
		return text.M("A lifetime needs EX (seconds) or PX (milliseconds) before it: {1}",
			"存活时间前面要有 EX（秒）或 PX（毫秒）：{1}", e.respell(at, at, "EX"))
	case glued != nil && strings.Contains(word, " "):
		return text.M("The quotes make this one word. Leave them out: {1}",
			"引号使它成了一个词。请去掉引号：{1}", e.respell(at, at+1, strings.Fields(string(e.word(at)))...))
	case glued != nil && glued.Value != nil && rest != "" && rest != ";":
		return text.M("A space must come after {1}: {2}",
			"{1} 后面要有空格：{2}", text.S(letters), e.respell(at, at+1, letters, string(bytes.TrimLeft(e.word(at)[len(letters):], "=:"))))
	case slices.Contains([]string{"TTL", "EXPIRE", "EXPIRES"}, word) && findOption(spec, "EX") != nil:
		return text.M("The option for a lifetime is EX: {1}", "设置存活时间的选项是 EX：{1}", e.respell(at, at+1, "EX"))
	case word == "PERSIST" && e.name() != "GETEX" && findOption(spec, "KEEPTTL") != nil:
		return text.M("{1} has no PERSIST. Leave it out: with no lifetime given, the key has no TTL.",
			"{1} 没有 PERSIST 选项。去掉即可：不指定存活时间，键就没有 TTL。", e.namePart())
	case word == "KEEPTTL" && e.name() == "GETEX":
		return text.M("GETEX has no KEEPTTL. Leave it out: with no option, the TTL stays.",
			"GETEX 没有 KEEPTTL 选项。去掉即可：不带选项时 TTL 保持不变。")
	case nearest != "" && afterValue:
		return text.M("{1} is no option of SET. Did you mean {2}? If it is part of the value, put the value in quotes.",
			"{1} 不是 SET 的选项。你想输入的是 {2} 吗？如果它是值的一部分，请给值加上引号。", e.wordPart(at), text.S(nearest))
	case nearest != "":
		return text.M("{1} is no option of {2}. Did you mean {3}?",
			"{1} 不是 {2} 的选项。你想输入的是 {3} 吗？", e.wordPart(at), e.namePart(), text.S(nearest))
	case afterValue && !strings.HasPrefix(word, "#"):
		end := at
		for end < len(e.Command.Words) && e.optionAt(end) == nil {
			end++
		}
		return e.quoteValue(2, end)
	}
	return text.M("{1} is no option of {2}. Its options are {3}.",
		"{1} 不是 {2} 的选项。可用的选项有 {3}。", e.wordPart(at), e.namePart(), text.S(strings.Join(names, ", ")))
}

func (e explanation) clash() text.Message {
	first, second := e.optionAt(e.Fault.Other), e.optionAt(e.Fault.Word)
	switch {
	case first == nil || second == nil:
		return text.M("These two options exclude each other. Keep one.", "这两个选项互斥，只能保留一个。")
	case e.Fault.Since != parser.Since{}:
		return e.tooNew(text.M("{1} with {2}", "{1} 与 {2} 同时使用", text.S(first.Option.String()), text.S(second.Option.String())), e.Fault.Since)
	case first.Option == second.Option:
		return text.M("{1} may be given only once.", "{1} 只能出现一次。", text.S(first.Option.String()))
	}
	return text.M("{1} and {2} exclude each other. Keep one; nothing was written.",
		"{1}与 {2}互斥，只能保留一个；未写入任何内容。", e.gloss(first.Option), e.gloss(second.Option))
}

// gloss names an option with its meaning.
func (e explanation) gloss(option parser.Option) text.Part {
	meanings := map[parser.Option]text.Message{
		parser.NX:      text.M("only if missing", "仅当键不存在"),
		parser.XX:      text.M("only if present", "仅当键存在"),
		parser.IFEQ:    text.M("only if equal", "仅当值相等"),
		parser.IFNE:    text.M("only if different", "仅当值不同"),
		parser.IFDEQ:   text.M("only if the digest is equal", "仅当摘要相等"),
		parser.IFDNE:   text.M("only if the digest differs", "仅当摘要不同"),
		parser.EX:      text.M("a new TTL in seconds", "以秒计的新 TTL"),
		parser.PX:      text.M("a new TTL in milliseconds", "以毫秒计的新 TTL"),
		parser.EXAT:    text.M("a deadline in seconds", "以秒计的过期时刻"),
		parser.PXAT:    text.M("a deadline in milliseconds", "以毫秒计的过期时刻"),
		parser.KEEPTTL: text.M("keep the old TTL", "保留原有 TTL"),
		parser.PERSIST: text.M("remove the TTL", "移除 TTL"),
		parser.GT:      text.M("only if later", "仅当更晚"),
		parser.LT:      text.M("only if sooner", "仅当更早"),
	}
	if e.is(parser.TakesLifetime) {
		meanings[parser.NX], meanings[parser.XX] = text.M("only without a TTL", "仅当没有 TTL"), text.M("only with a TTL", "仅当已有 TTL")
	}
	if meanings[option].IsZero() {
		return text.M("{1}", "{1} ", text.S(option.String()))
	}
	return text.M("{1} ({2})", "{1}（{2}）", text.S(option.String()), meanings[option])
}

func (e explanation) missingValue() text.Message {
	at := e.Fault.Word
	switch option := e.keyword(at); option {
	case "EX":
		return text.M("EX needs a number of seconds after it: {1}", "EX 后面要跟秒数：{1}", e.respell(at+1, at+1, "60"))
	case "PX":
		return text.M("PX needs a number of milliseconds after it: {1}", "PX 后面要跟毫秒数：{1}", e.respell(at+1, at+1, "1500"))
	default:
		return text.M("{1} needs another word after it: {2}",
			"{1} 后面还需要一个参数：{2}", text.S(option), text.Code(option+" "+e.Fault.Param.Name))
	}
}
