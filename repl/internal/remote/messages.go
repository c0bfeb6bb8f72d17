package remote

import (
	"time"

	"setlab/repl/internal/text"
)

var (
	msgInterrupted = text.M("interrupted, and the connection closed.", "已中断，连接已关闭。")
	msgMayHaveRun  = text.M(
		"The command may or may not have run, and was not sent again. The next one will reconnect.",
		"该命令可能已执行，也可能没有；不会再次发送。下一条命令会重新连接。")
	msgTransactionGone = text.M("MULTI and WATCH are gone.", "MULTI 和 WATCH 已失效。")
)

func msgUnreadableCA(err error) text.Message {
	return text.M("cannot read the certificates: {1}", "无法读取证书：{1}", text.Of(err))
}

func msgNoCertificate(path string) text.Message {
	return text.M("{1} holds no certificate in PEM format", "{1} 中没有 PEM 格式的证书", text.S(path))
}

func msgCannotConnect(address string, cause text.Message) text.Message {
	return text.M("cannot connect to {1}: {2}", "无法连接到 {1}：{2}", text.S(address), cause)
}

func msgUntrusted(err error) text.Message {
	return text.M(
		"its certificate is not trusted ({1}); --cacert names the authority to trust",
		"服务器的证书不可信（{1}）；可用 --cacert 指定要信任的证书",
		text.Of(err))
}

func msgTimedOut(after time.Duration) text.Message {
	return text.M("timed out after {1}", "{1}后超时", text.Span(after.Milliseconds()))
}

func msgTryTLS(err error) text.Message {
	return text.M(
		"{1} (if the server wants TLS, add --tls)",
		"{1}（如果服务器要求 TLS，请加上 --tls）",
		text.Of(err))
}

func msgGreetingFailed(command string, reply []byte) text.Message {
	return text.M("{1} failed: {2}", "{1} 失败：{2}", text.S(command), text.S(reply))
}

func msgStreams(command string) text.Message {
	return text.M(
		"{1} was not sent: it makes the server stream or change protocol, and setlab reads one reply per command. Use redis-cli for it.",
		"{1} 未发送：它会让服务器持续推送或改变协议，而 setlab 每条命令只读取一条回复。请改用 redis-cli。",
		text.S(command))
}

func msgNotSent(err error) text.Message {
	return text.M("{1}; the command was not sent", "{1}；命令未发送", text.Of(err))
}

func msgDropped(cause error) text.Message {
	return text.M("the connection dropped ({1}).", "连接已断开（{1}）。", text.Of(cause))
}
