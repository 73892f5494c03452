package decode

// agree reports whether head and mark agree as far as both go. In a mark, ? stands
// for any byte.
func agree(head []byte, mark string) bool {
	for i := range min(len(head), len(mark)) {
		if head[i] != mark[i] && mark[i] != '?' {
			return false
		}
	}
	return true
}

// couldBegin reports whether head is too short to tell if mark comes first.
func couldBegin(head []byte, mark string) bool { return len(head) < len(mark) && agree(head, mark) }

func startsWith(head []byte, mark string) bool { return len(head) >= len(mark) && agree(head, mark) }
