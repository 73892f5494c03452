# Made from the flag table by 'go run ./internal/tools/manual'. Do not edit.

_sgrep() {
	local word=${COMP_WORDS[COMP_CWORD]} flag=${COMP_WORDS[COMP_CWORD-1]} choices
	# Bash makes three words of --flag=value.
	if [[ $word == = ]]; then
		word= flag+==
	elif [[ $flag == = ]]; then
		flag=${COMP_WORDS[COMP_CWORD-2]}=
	fi
	case $flag in
	-d | --directories= | --directories) choices='read recurse skip' ;;
	-D | --devices= | --devices) choices='read skip' ;;
	--order= | --order) choices='name newest oldest' ;;
	--binary-files= | --binary-files) choices='binary text without-match' ;;
	-t | --type= | --type) choices='asm c clojure cmake config cpp csharp css csv dart docker elixir erlang go haskell html java js json kotlin log lua make markdown md ocaml perl php proto py python r rst ruby rust scala sh sql swift tex tf toml ts txt xml yaml zig' ;;
	--type-not= | --type-not) choices='asm c clojure cmake config cpp csharp css csv dart docker elixir erlang go haskell html java js json kotlin log lua make markdown md ocaml perl php proto py python r rst ruby rust scala sh sql swift tex tf toml ts txt xml yaml zig' ;;
	--color= | --colour=) choices='always auto never' ;;
	--hyperlink=) choices='file vscode' ;;
	--level= | --level) choices='trace debug info notice warn error fatal' ;;
	--log-format= | --log-format) choices='csv tsv' ;;
	--follow=) choices='all new' ;;
	--request-payer= | --request-payer) choices='requester' ;;
	--algorithm= | --algorithm) choices='auto bm brute kmp rk' ;;
	*) [[ $word == -* ]] && choices='-E --extended-regexp -F --fixed-strings --fixed-regexp -G --basic-regexp -P --perl-regexp -e --regexp= -f --file= -i --ignore-case --no-ignore-case -S --smart-case --ignore-accents --fuzzy --multiline -w --word-regexp -x --line-regexp -v --invert-match -z --null-data -r --recursive -R --dereference-recursive -d --directories= -D --devices= --files-from= --files0-from= --order= --include= --exclude= --exclude-from= --exclude-dir= --binary-files= -a --text -I -U --binary --encoding= --archives --pre= --pre-glob= --strip-ansi -s --no-messages --gitignore --ignore-file= --no-hidden -g --glob= --iglob= -t --type= --type-not= --type-add= --type-list --max-depth= --max-filesize= --one-file-system --files -n --line-number -b --byte-offset -H --with-filename -h --no-filename --label= -o --only-matching -c --count -l --files-with-matches -L --files-without-match -q --quiet --silent -m --max-count= --color --colour -T --initial-tab -Z --null --line-buffered --json --vimgrep --column --heading --hyperlink --passthru --count-matches --replace= -M --max-columns= --stats --no-progress --show-function --patch -A --after-context= -B --before-context= -C --context= --group-separator= --no-group-separator --since= --until= --time-format= --time-field= --time-zone= --sorted --record --and= --not= --shard= --combine --where= --level= --log-format= --parse= --fields= --merge --last= --top --histogram --group-by= --calc= --new-since= --templates --largest= --related= --list-fields --pretty --follow --listen= --timeout= --idle-timeout= --connect-timeout= --reconnect --send= --header= --retries= --cacert= --insecure --no-sign-request --request-payer= --update-index --drop-index --no-index -j --threads= --algorithm= --explain --trace --max-line-size= --no-config --help -V --version --no-smart-case --no-ignore-accents --no-fuzzy --no-multiline --no-word-regexp --no-recursive --no-archives --no-text --no-binary --no-encoding --no-strip-ansi --no-pre --messages --no-include --no-exclude --no-glob --no-type --no-gitignore --no-ignore-file --hidden --no-one-file-system --no-max-depth --no-max-filesize --no-line-number --no-byte-offset --no-initial-tab --no-null --no-line-buffered --no-json --no-vimgrep --no-column --no-heading --no-hyperlink --no-passthru --no-max-columns --no-stats --progress --no-context --no-record --no-sorted --no-reconnect --no-insecure --index --no-level --no-log-format --no-parse --no-pretty --no-show-function' ;;
	esac
	COMPREPLY=($(compgen -W "$choices" -- "$word"))
	if [[ ${COMPREPLY[0]-} == *= ]]; then
		compopt -o nospace 2>/dev/null
	fi
	return 0
}

complete -o default -F _sgrep sgrep
