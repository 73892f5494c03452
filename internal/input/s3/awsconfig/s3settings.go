package awsconfig

import (
	"fmt"
	"os"
	"strings"
)

// applyS3Settings applies the settings that a profile has below "s3 =", which the SDK does not read.
func (c *Config) applyS3Settings(path, profile string) error {
	text, _ := os.ReadFile(path) // there need be no such file
	for name, value := range s3Settings(string(text), profile) {
		switch name {
		case "use_dualstack_endpoint":
			c.DualStack = strings.EqualFold(value, "true")
		case "use_accelerate_endpoint":
			c.Accelerate = strings.EqualFold(value, "true")
		case "addressing_style":
			style, known := map[string]Addressing{"auto": Automatic, "virtual": VirtualHosted, "path": PathStyle}[value]
			if !known {
				return fmt.Errorf("%s: addressing_style must be auto, virtual or path", path)
			}
			c.Addressing = style
		}
	}
	return nil
}

// s3Settings returns the indented lines that follow "s3 =" in a profile:
//
//	[profile logs]
//	s3 =
//	  addressing_style = path
func s3Settings(text, profile string) map[string]string {
	settings := make(map[string]string)
	inProfile := false
	inS3 := false
	s3Indent := 0
	for line := range strings.Lines(text) {
		indent := len(line) - len(strings.TrimLeft(line, " \t"))
		line = strings.TrimSpace(line)
		name, value, _ := strings.Cut(line, "=")
		name = strings.ToLower(strings.TrimSpace(name))
		switch {
		case line == "" || line[0] == '#' || line[0] == ';':
		case line[0] == '[':
			inProfile = profileOf(line) == profile
			inS3 = false
		case inS3 && indent > s3Indent:
			settings[name] = strings.TrimSpace(value)
		default:
			inS3 = inProfile && name == "s3"
			s3Indent = indent
		}
	}
	return settings
}

// profileOf returns the name of the profile that starts with a heading, or else the heading.
func profileOf(heading string) string {
	inside, _, _ := strings.Cut(heading[1:], "]")
	inside = strings.TrimSpace(inside)
	if name, ok := strings.CutPrefix(inside, "profile "); ok || name == "default" {
		return strings.TrimSpace(name)
	}
	return heading
}
