# shellcheck shell=bash
# Bash completion for pagelab. Commands, options and tests come from the program itself.

# _pagelab_offer WORD CHOICE...
_pagelab_offer() {
    local choice
    for choice in "${@:2}"; do
        [[ $choice != "$1"* ]] || COMPREPLY+=("$choice")
    done
}

# _pagelab_offer_lines WORD: the first word of each line of stdin.
_pagelab_offer_lines() {
    local first
    while read -r first _; do
        _pagelab_offer "$1" "$first"
    done
}

# _pagelab_offer_paths WORD -f|-d
_pagelab_offer_paths() {
    compopt -o filenames 2>/dev/null
    mapfile -t COMPREPLY < <(compgen "$2" -- "$1")
}

# _pagelab_value PROGRAM COMMAND OPTION WORD
_pagelab_value() {
    case $2:$3 in
    grade:--format) _pagelab_offer "$4" text json junit gradescope html autolab prairielearn ;;
    *:--attempts) _pagelab_offer "$4" last best ;;
    *:--roster) _pagelab_offer_paths "$4" -f ;;
    explore:--format) _pagelab_offer "$4" text json ;;
    *:--format) _pagelab_offer "$4" text json html ;;
    *:--addresses) _pagelab_offer "$4" decimal hex pages ;;
    *:--suite) _pagelab_offer "$4" public hidden all ;;
    *:--audience) _pagelab_offer "$4" staff student ;;
    *:--reveal) _pagelab_offer "$4" visible after_due_date after_published hidden ;;
    *:--only) _pagelab_offer_lines "$4" < <("$1" list 2>/dev/null) ;;
    *:--out | *:--tests | *:--reference) _pagelab_offer_paths "$4" -d ;;
    *:--trace | *:--script) _pagelab_offer_paths "$4" -f ;;
    *:--policy)
        _pagelab_offer "$4" aging clock enhanced-clock fifo lru nfu nru own random second-chance \
            working-set wsclock
        [[ $2 != sim ]] || _pagelab_offer "$4" opt exact-lru
        ;;
    esac
}

_pagelab() {
    local program=${COMP_WORDS[0]/#\~\//$HOME/} command=${COMP_WORDS[1]}
    local word=${COMP_WORDS[COMP_CWORD]} help index option='' operands=0
    COMPREPLY=()
    if ((COMP_CWORD == 1)) || [[ $command == help ]]; then
        _pagelab_offer_lines "$word" < <("$program" --help 2>/dev/null | grep '^  [a-z]')
        [[ $word != -* ]] || _pagelab_offer "$word" --help --version
        return 0
    fi
    help=$("$program" "$command" --help 2>/dev/null)

    # Bash splits --option=value into three words.
    for ((index = 2; index < COMP_CWORD; index++)); do
        case $option:${COMP_WORDS[index]} in
        ?*:=) ;;
        ?*:*) option= ;;
        :-*) [[ $help != *"  ${COMP_WORDS[index]} "[A-Z]* ]] || option=${COMP_WORDS[index]} ;;
        *) operands=$((operands + 1)) ;;
        esac
    done

    if [[ -n $option ]]; then
        _pagelab_value "$program" "$command" "$option" "${word#=}"
    elif [[ $word == -* ]]; then
        _pagelab_offer_lines "$word" < <(grep '^  --' <<<"$help")
        _pagelab_offer "$word" --help
    elif [[ $command == debug ]] && ((operands == 1)); then
        _pagelab_offer_lines "$word" < <("$program" list 2>/dev/null)
    else
        _pagelab_offer_paths "$word" -f
    fi
    return 0
}

complete -F _pagelab pagelab
