package filefilter

import (
	"iter"
	"strings"
)

// A Catalogue is a set of built-in file types.
type Catalogue uint8

// The catalogues.
const (
	BasicTypes Catalogue = iota // sgrep's own, which never change
	WideTypes                   // those of ripgrep 15
)

// all yields the name of each type in order, and its globs with spaces between them.
func (c Catalogue) all() iter.Seq2[string, string] {
	return func(yield func(name, globs string) bool) {
		for line := range strings.Lines(fileTypes) {
			name, globs, _ := strings.Cut(strings.TrimSuffix(line, "\n"), " ")
			if basic, wide, differ := strings.Cut(globs, "|"); differ {
				globs = [...]string{BasicTypes: basic, WideTypes: wide}[c]
			}
			if globs != "" && !yield(name, globs) {
				return
			}
		}
	}
}

// Names returns those of the types, in order.
func (c Catalogue) Names() (names []string) {
	for name := range c.all() {
		names = append(names, name)
	}
	return names
}

// globsOf returns nil for a type that the catalogue lacks.
func (c Catalogue) globsOf(wanted string) []string {
	for name, globs := range c.all() {
		if name == wanted {
			return strings.Fields(globs)
		}
	}
	return nil
}

// fileTypes has a type on each line, in order: its name, and the globs for its files. Where the catalogues
// differ, a bar stands between the globs of the basic one and those of the wide one.
const fileTypes = `ada | *.adb *.ads
agda | *.agda *.lagda
aidl | *.aidl
alire | alire.toml
amake | *.bp *.mk
asciidoc | *.adoc *.asc *.asciidoc
asm *.s *.S *.asm
asp | *.ascx *.ascx.cs *.ascx.vb *.asp *.aspx *.aspx.cs *.aspx.vb
ats | *.ats *.dats *.hats *.sats
avro | *.avdl *.avpr *.avsc
awk | *.awk
bat | *.bat
batch | *.bat
bazel | *.BUILD *.bazel *.bazelrc *.bzl BUILD MODULE.bazel WORKSPACE WORKSPACE.bazel WORKSPACE.bzlmod
bitbake | *.bb *.bbappend *.bbclass *.conf *.inc
boxlang | *.bx *.bxm *.bxs
brotli | *.br
buildstream | *.bst
bzip2 | *.bz2 *.tbz2
c *.c *.h | *.[chH] *.[chH].in *.cats
cabal | *.cabal
candid | *.did
carp | *.carp
cbor | *.cbor
ceylon | *.ceylon
cfml | *.cfc *.cfm
clojure *.clj *.cljs *.cljc *.edn | *.clj *.cljc *.cljs *.cljx
cmake *.cmake CMakeLists.txt
cmd | *.bat *.cmd
cml | *.cml
coffeescript | *.coffee
config *.cfg *.conf *.config *.ini
container | *Containerfile* *Dockerfile*
coq | *.v
cpp *.cpp *.cc *.cxx *.C *.hpp *.hh *.hxx *.h *.inl | *.[ChH] *.[ChH].in *.[ch]pp *.[ch]pp.in *.[ch]xx *.[ch]xx.in *.cc *.cc.in *.hh *.hh.in *.inl
creole | *.creole
crystal | *.cr *.ecr Projectfile shard.yml
cs | *.cs
csharp *.cs
cshtml | *.cshtml
csproj | *.csproj
css *.css *.scss *.sass *.less | *.css *.scss
csv *.csv *.tsv | *.csv
cuda | *.cu *.cuh
cython | *.pxd *.pxi *.pyx
d | *.d
dart *.dart
devicetree | *.dts *.dtsi *.dtso
dhall | *.dhall
diff | *.diff *.patch
dita | *.dita *.ditamap *.ditaval
docker Dockerfile Dockerfile.* *.dockerfile Containerfile | *Dockerfile*
dockercompose | docker-compose.*.yml docker-compose.yml
dts | *.dts *.dtsi
dvc | *.dvc Dvcfile
ebuild | *.ebuild *.eclass
edn | *.edn
elisp | *.el
elixir *.ex *.exs | *.eex *.ex *.exs *.heex *.leex *.livemd
elm | *.elm
erb | *.erb
erlang *.erl *.hrl
fennel | *.fnl
fidl | *.fidl
fish | *.fish
flatbuffers | *.fbs
fortran | *.F *.F77 *.F90 *.F95 *.f *.f77 *.f90 *.f95 *.pfo
fsharp | *.fs *.fsi *.fsx
fut | *.fut
gap | *.g *.gap *.gd *.gi *.tst
gdscript | *.gd
gleam | *.gleam
gn | *.gn *.gni
go *.go
gprbuild | *.gpr
gradle | *.gradle *.gradle.kts gradle-wrapper.* gradle.properties gradlew gradlew.bat
graphql | *.graphql *.graphqls
groovy | *.gradle *.groovy
gzip | *.gz *.tgz
h | *.h *.hh *.hpp
haml | *.haml
hare | *.ha
haskell *.hs *.lhs | *.c2hs *.cpphs *.hs *.hsc *.lhs
hbs | *.hbs
hs | *.hs *.lhs
html *.html *.htm | *.ejs *.htm *.html
hurl | *.hurl
hy | *.hy
idris | *.idr *.lidr
janet | *.janet
java *.java | *.java *.jsp *.jspx *.properties
jinja | *.j2 *.jinja *.jinja2
jl | *.jl
js *.js *.jsx *.mjs *.cjs *.vue
json *.json *.jsonl *.ndjson | *.json *.sarif composer.lock
jsonl | *.jsonl
julia | *.jl
jupyter | *.ipynb *.jpynb
k | *.k
kconfig | Kconfig Kconfig.*
kotlin *.kt *.kts
lean | *.lean
less | *.less
license | *[.-]LICEN[CS]E* AGPL-*[0-9]* APACHE-*[0-9]* BSD-*[0-9]* CC-BY-* COPYING COPYING[.-]* COPYRIGHT COPYRIGHT[.-]* EULA EULA[.-]* GFDL-*[0-9]* GNU-*[0-9]* GPL-*[0-9]* LGPL-*[0-9]* LICEN[CS]E LICEN[CS]E[.-]* MIT-*[0-9]* MPL-*[0-9]* NOTICE NOTICE[.-]* OFL-*[0-9]* PATENTS PATENTS[.-]* UNLICEN[CS]E UNLICEN[CS]E[.-]* agpl[.-]* gpl[.-]* lgpl[.-]* licen[cs]e licen[cs]e.*
lilypond | *.ily *.ly
lisp | *.el *.jl *.lisp *.lsp *.sc *.scm
llvm | *.ll
lock | *.lock package-lock.json
log *.log *.log.* | *.log
lua *.lua
lz4 | *.lz4
lzma | *.lzma
m4 | *.ac *.m4
make Makefile makefile GNUmakefile Makefile.* *.mk *.mak | *.mak *.mk Makefile.* [Gg][Nn][Uu]makefile [Gg][Nn][Uu]makefile.am [Gg][Nn][Uu]makefile.in [Mm]akefile [Mm]akefile.am [Mm]akefile.in
mako | *.mako *.mao
man | *.[0-9][cEFMmpSx] *.[0-9lnpx]
markdown *.md *.markdown | *.markdown *.md *.mdown *.mdwn *.mdx *.mkd *.mkdn
matlab | *.m
md *.md *.markdown | *.markdown *.md *.mdown *.mdwn *.mdx *.mkd *.mkdn
meson | meson.build meson.options meson_options.txt
minified | *.min.css *.min.html *.min.js
mint | *.mint
mk | mkfile
ml | *.ml
mojo | *.mojo
motoko | *.mo
msbuild | *.csproj *.fsproj *.proj *.props *.sln *.slnf *.targets *.vcxproj
nim | *.nim *.nimble *.nimf *.nims
nix | *.nix
objc | *.h *.m
objcpp | *.h *.mm
ocaml *.ml *.mli | *.ml *.mli *.mll *.mly
org | *.org *.org_archive
pants | BUILD
pascal | *.dpr *.inc *.lpr *.pas *.pp
pdf | *.pdf
perl *.pl *.pm *.t | *.PL *.perl *.pl *.plh *.plx *.pm *.t
php *.php | *.php *.php3 *.php4 *.php5 *.php7 *.php8 *.pht *.phtml
pkgbuild | PKGBUILD
po | *.po
pod | *.pod
postscript | *.eps *.ps
prolog | *.P *.pl *.pro *.prolog
proto *.proto
protobuf | *.proto
ps | *.cdxml *.ps1 *.ps1xml *.psd1 *.psm1
puppet | *.epp *.erb *.pp *.rb
purs | *.purs
py *.py *.pyi
python *.py *.pyi
qmake | *.prf *.pri *.pro
qml | *.qml
qrc | *.qrc
qui | *.ui
r *.R *.r *.Rmd | *.R *.Rmd *.Rnw *.r *.rmd *.rnw
racket | *.rkt
raku | *.p6 *.pl6 *.pm6 *.raku *.rakudoc *.rakumod *.rakutest
rdoc | *.rdoc
readme | *README README*
reasonml | *.re *.rei
red | *.r *.red *.reds
rescript | *.res *.resi
robot | *.robot
rocq | *.v
rst *.rst
ruby *.rb *.gemspec Gemfile Rakefile | *.gemspec *.rake *.rb *.rbw .irbrc Gemfile Rakefile config.ru
rust *.rs
sass | *.sass *.scss
scala *.scala *.sbt
scdoc | *.scd *.scdoc
seed7 | *.s7i *.sd7
sh *.sh *.bash *.zsh .bashrc .profile .zshrc | *.bash *.bashrc *.csh *.cshrc *.env *.ksh *.kshrc *.sh *.tcsh *.zsh .bash_login .bash_logout .bash_profile .bashrc .cshrc .env .kshrc .login .logout .profile .tcshrc .zlogin .zlogout .zprofile .zshenv .zshrc bash_login bash_logout bash_profile bashrc profile zlogin zlogout zprofile zshenv zshrc
slim | *.skim *.slim *.slime
smarty | *.tpl
sml | *.sig *.sml
solidity | *.sol
soy | *.soy
spark | *.spark
spec | *.spec
sql *.sql | *.psql *.sql
ssa | *.ssa
stylus | *.styl
sv | *.h *.sv *.svh *.v *.vg
svelte | *.svelte *.svelte.ts
svg | *.svg
swift *.swift
swig | *.def *.i
systemd | *.automount *.conf *.device *.link *.mount *.path *.scope *.service *.slice *.socket *.swap *.target *.timer
taskpaper | *.taskpaper
tcl | *.tcl
tex *.tex *.sty *.bib | *.bib *.cls *.dtx *.ins *.ltx *.sty *.tex
texinfo | *.texi
textile | *.textile
tf *.tf *.tfvars | *.terraform.lock.hcl *.terraformrc *.tf *.tf.json *.tfrc *.tfvars *.tfvars.json terraform.rc
thrift | *.thrift
toml *.toml | *.toml Cargo.lock
ts *.ts *.tsx *.mts *.cts
twig | *.twig
txt *.txt
typescript | *.cts *.mts *.ts *.tsx
typoscript | *.ts *.typoscript
typst | *.typ
usd | *.usd *.usda *.usdc
v | *.v *.vsh
vala | *.vala
vb | *.vb
vcl | *.vcl
verilog | *.sv *.svh *.v *.vh
vhdl | *.vhd *.vhdl
vim | *.vim .gvimrc .vimrc _gvimrc _vimrc gvimrc vimrc
vimscript | *.vim .gvimrc .vimrc _gvimrc _vimrc gvimrc vimrc
vue | *.vue
webidl | *.idl *.webidl *.widl
wgsl | *.wgsl
wiki | *.mediawiki *.wiki
xml *.xml *.xsd *.xsl | *.dtd *.rng *.sch *.xhtml *.xjb *.xml *.xml.dist *.xsd *.xsl *.xslt
xz | *.txz *.xz
yacc | *.y
yaml *.yaml *.yml
yang | *.yang
z | *.Z
zig *.zig
zsh | *.zsh .zlogin .zlogout .zprofile .zshenv .zshrc zlogin zlogout zprofile zshenv zshrc
zstd | *.zst *.zstd
`
