package check

import "setlab/repl/internal/text"

var (
	msgSourcedLineFailed = text.M(
		"a line of that file failed; run it with -f to see which",
		"该文件中有一行执行失败；用 -f 运行可查看是哪一行")
	msgNoReplyWritten = text.M(
		"No reply is written under this command, so it was run but not checked.",
		"这条命令下方没有写回复，因此只执行、未核对。")
	msgNothing = text.M("(nothing)", "（无）")
	msgWritten = text.M("  written: ", "  文中写的：")
	msgActual  = text.M("  actual:  ", "  实际结果：")
)

func msgWrong(page string, wrong, right int) text.Message {
	return text.M(
		"{1}: {2} wrong, {3} right",
		"{1}：{2} 处不符，{3} 处相符",
		text.Code(page), text.N(wrong), text.N(right))
}

func msgNothingToCheck(page string) text.Message {
	return text.M(
		"{1}: nothing to check: no command at a Redis prompt has a reply written under it",
		"{1}：没有可核对的内容：找不到带 Redis 提示符且下方写有回复的命令",
		text.S(page))
}

func msgOK(page string, right int) text.Message {
	return text.M(
		"{1}: ok, {2} checked",
		"{1}：通过，已核对 {2} 处",
		text.Code(page), text.N(right))
}

func msgBareLineFailed(reply string) text.Message {
	return text.M(
		"This line has no prompt, and as a command it gives {1}",
		"此行没有提示符，当作命令执行的结果是 {1}",
		text.S(reply))
}
