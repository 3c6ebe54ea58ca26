package cli

import (
	"bufio"
	"encoding/json"
	"fmt"
	"log"
	"net"
	"os"
	"os/exec"
	"strings"
	"time"
)

// actor is an outside controller that follows its arguments, each a CUE=DEED. A cue is "greeting", "end" or a view's
// time. A deed is one of those in act, or else a line to print. With no deed, the actor gives a proper, empty answer.
// It copies all that it reads to the file that the cue "log" names, and the cue "start" comes before it reads anything.
func actor() {
	deeds := map[string][]string{}
	for _, arg := range os.Args[1:] {
		cue, deed, _ := strings.Cut(arg, "=")
		deeds[cue] = append(deeds[cue], deed)
	}
	act(deeds["start"])
	var heard []byte
	for in := bufio.NewReader(os.Stdin); ; {
		line, err := in.ReadBytes('\n')
		if err != nil {
			return
		}
		if heard = append(heard, line...); deeds["log"] != nil {
			must(os.WriteFile(deeds["log"][0], heard, 0o666))
		}
		var message struct {
			Type string
			Time float64 `json:"time_s"`
		}
		must(json.Unmarshal(line, &message))
		cue := message.Type
		if cue == "view" {
			cue = fmt.Sprint(message.Time)
		}
		switch {
		case deeds[cue] != nil:
			act(deeds[cue])
		case cue == "greeting":
			fmt.Println(`{"protocol": 1}`)
		case cue != "end":
			fmt.Printf(`{"time_s": %s}`+"\r\n", cue)
		}
	}
}

func act(deeds []string) {
	for _, deed := range deeds {
		switch verb, object, _ := strings.Cut(deed, ":"); verb {
		case "crash":
			os.Exit(3)
		case "exit":
			os.Exit(0)
		case "hang":
			time.Sleep(time.Hour)
		case "mute":
			os.Stdout.Close()
		case "complain":
			fmt.Fprintln(os.Stderr, object)
		case "ramble":
			for words := strings.Repeat("on and ", 10_000); ; {
				fmt.Print(words)
			}
		case "file":
			content, err := os.ReadFile(object)
			must(err)
			fmt.Println(strings.ReplaceAll(string(content), "\n", " "))
		case "touch":
			must(os.WriteFile(object, nil, 0o666))
		case "dial":
			// The test sees the connection end when this process does.
			connection, err := net.Dial("tcp", object)
			must(err)
			defer connection.Close()
		case "spawn":
			// The child holds all three pipes, dials an address, and then makes a file.
			address, born, _ := strings.Cut(object, ",")
			child := exec.Command("actor", "start=dial:"+address, "start=touch:"+born, "start=hang")
			child.Stdin, child.Stdout, child.Stderr = os.Stdin, os.Stdout, os.Stderr
			must(child.Start())
			for _, err := os.Stat(born); err != nil; _, err = os.Stat(born) {
				time.Sleep(5 * time.Millisecond)
			}
		default:
			fmt.Println(deed)
		}
	}
}

func must(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
