package testbed_test

import (
	"crypto/tls"
	"os"
	"testing"

	"setlab/repl/internal/testbed"
)

func TestNeedSkipsOnlyForAMissingProgram(t *testing.T) {
	t.Setenv("CI", "")
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	for program, want := range map[string]bool{self: true, "no-such-program": false} {
		wentOn := false
		t.Run("", func(t *testing.T) {
			testbed.Need(t, program)
			wentOn = true
		})
		if wentOn != want {
			t.Errorf("%s: the test went on: %t, want %t", program, wentOn, want)
		}
	}
}

func TestAwaitAsksUntilTheAnswerIsYes(t *testing.T) {
	asked := 0
	arrived := testbed.Await(func() bool {
		asked++
		return asked == 2
	})
	if !arrived || asked != 2 {
		t.Errorf("got %t after asking %d times", arrived, asked)
	}
}

func TestTheCertificateMatchesItsKeyAndTheLoopbackAddress(t *testing.T) {
	pair, err := tls.LoadX509KeyPair(testbed.Certificate(t))
	if err != nil {
		t.Fatal(err)
	}
	err = pair.Leaf.VerifyHostname("127.0.0.1")
	if err != nil {
		t.Error(err)
	}
}
