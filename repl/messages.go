package repl

import "setlab/repl/internal/text"

func msgSeeHelp(err error) text.Message {
	return text.M("{1} (see setlab --help)", "{1}（参见 setlab --help）", text.Of(err))
}

func msgCannotPrint(cause text.Message) text.Message {
	return text.M("cannot write the output: {1}", "无法写入输出：{1}", cause)
}
