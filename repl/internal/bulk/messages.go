package bulk

import (
	"strconv"

	"setlab/repl/internal/text"
)

var (
	msgNoMeta    = text.M("--pipe takes no : commands", "--pipe 不接受 : 命令")
	msgBadQuotes = text.M("its quotes are unbalanced", "引号不配对")
)

func msgEndedAt(line int, cause error) text.Message {
	return text.M(
		"stdin:{1}: nothing was sent from this line on: {2}",
		"stdin:{1}：从这一行起都没有发送：{2}",
		text.S(strconv.Itoa(line)), text.Of(cause))
}

func msgNotAPage(reply string) text.Message {
	return text.M(
		"SCAN replied {1}, and not with a cursor and keys",
		"SCAN 的回复是 {1}，而不是游标和键",
		text.S(reply))
}
