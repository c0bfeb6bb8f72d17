package script

import "setlab/repl/internal/text"

var msgSourceStdin = text.M("standard input cannot be sourced", "不能用 :source 读取标准输入")

func msgTooDeep(path string) text.Message {
	return text.M(
		"{1} is nested more than 16 deep; does it source itself?",
		"{1} 的嵌套超过了 16 层；它是否引入了自己？",
		text.S(path))
}
