package usage

import (
	"fmt"
	"strings"
)

const bashScript = `# %[1]s

_%[2]s() {
	local word=${COMP_WORDS[COMP_CWORD]} flag=${COMP_WORDS[COMP_CWORD-1]} choices
	# Bash makes three words of --flag=value.
	if [[ $word == = ]]; then
		word= flag+==
	elif [[ $flag == = ]]; then
		flag=${COMP_WORDS[COMP_CWORD-2]}=
	fi
	case $flag in
%[3]s	*) [[ $word == -* ]] && choices='%[4]s' ;;
	esac
	COMPREPLY=($(compgen -W "$choices" -- "$word"))
	if [[ ${COMPREPLY[0]-} == *= ]]; then
		compopt -o nospace 2>/dev/null
	fi
	return 0
}

complete -o default -F _%[2]s %[2]s
`

// Bash returns the completions for bash, with a notice as their first comment.
func (r *Reference) Bash(notice string) string {
	var (
		cases strings.Builder
		words []string
	)
	for _, f := range r.flags() {
		var leaders []string // the words after which its value comes
		if f.Letter != "" {
			words = append(words, "-"+f.Letter)
			leaders = append(leaders, "-"+f.Letter)
		}
		for _, name := range f.Names {
			leaders = append(leaders, "--"+name+"=")
			if f.Value == "" || f.Optional {
				words = append(words, "--"+name)
			} else {
				words = append(words, "--"+name+"=")
				leaders = append(leaders, "--"+name)
			}
		}
		if f.Choices != nil {
			fmt.Fprintf(&cases, "\t%s) choices='%s' ;;\n", strings.Join(leaders, " | "), strings.Join(f.Choices, " "))
		}
	}
	return fmt.Sprintf(bashScript, notice, r.Program, cases.String(), strings.Join(words, " "))
}

// Zsh returns the completions for zsh, with a notice as their first comment.
func (r *Reference) Zsh(notice string) string {
	escape := strings.NewReplacer(`\`, `\\`, "[", `\[`, "]", `\]`, "'", `'\''`).Replace
	var script strings.Builder
	fmt.Fprintf(&script, "#compdef %s\n# %s\n\n_arguments -s -S \\\n", r.Program, notice)
	for _, f := range r.flags() {
		var afterLetter, afterName, value string
		switch {
		case f.Optional:
			afterName = "=-"
			value = "::" + f.Value + ":"
		case f.Value != "":
			afterLetter = "+"
			afterName = "="
			value = ":" + f.Value + ":"
		}
		switch {
		case f.Choices != nil:
			value += "(" + strings.Join(f.Choices, " ") + ")"
		case f.Value == "FILE":
			value += "_files"
		}
		if f.Letter != "" {
			fmt.Fprintf(&script, "  '*-%s%s[%s]%s' \\\n", f.Letter, afterLetter, escape(f.Help), value)
		}
		for _, name := range f.Names {
			fmt.Fprintf(&script, "  '*--%s%s[%s]%s' \\\n", name, afterName, escape(f.Help), value)
		}
	}
	return script.String() + "  '*:pattern or file:_files'\n"
}

// Fish returns the completions for fish, with a notice as their first comment.
func (r *Reference) Fish(notice string) string {
	escape := strings.NewReplacer(`\`, `\\`, "'", `\'`).Replace
	var script strings.Builder
	fmt.Fprintf(&script, "# %s\n\n", notice)
	for _, f := range r.flags() {
		script.WriteString("complete -c " + r.Program)
		if f.Letter != "" {
			script.WriteString(" -s " + f.Letter)
		}
		for _, name := range f.Names {
			script.WriteString(" -l " + name)
		}
		switch {
		case f.Value == "FILE":
			script.WriteString(" -r")
		case f.Optional:
			script.WriteString(" -f")
		case f.Value != "":
			script.WriteString(" -x")
		}
		if f.Choices != nil {
			fmt.Fprintf(&script, " -a '%s'", strings.Join(f.Choices, " "))
		}
		fmt.Fprintf(&script, " -d '%s'\n", escape(f.Help))
	}
	return script.String()
}
