# Bash completion for sawline and sawlined. The words come from their own --help, so none is ever missing.
# shellcheck shell=bash

_sawline() {
    local word=${COMP_WORDS[COMP_CWORD]} flag=${COMP_WORDS[COMP_CWORD - 1]} command=("$1") choices
    [[ $1 == *sawlined ]] || ((COMP_CWORD == 1)) || command+=("${COMP_WORDS[1]}")
    case $flag:$word in
    --engine:*) choices='auto bthc lid' ;;
    --order-policy:*) choices='auto finish value' ;;
    --kind:*) choices='planks glass' ;;
    --label-paper:*) choices='a4 letter roll' ;;
    --label-dpi:*) choices='203 300 600' ;;
    --ptx-unit:*) choices='mm in' ;;
    --as:*) choices='cut rejected' ;;
    --role:*)
        choices='saw observer operator'
        [[ ${COMP_WORDS[1]} == user ]] || choices+=' scanner monitor'
        ;;
    --unit:*) choices='mm cm m in ft' ;;
    --default-rotate:*) choices='yes no' ;;
    --by:*) choices='minute hour day saw order material' ;;
    --format:*)
        choices='auto json text'
        [[ ${COMP_WORDS[1]} != report ]] || choices+=' csv'
        ;;
    *:-*) choices="--help --version $("${command[@]}" --help 2>/dev/null | sed -n 's/^  \(--[a-z0-9-]*\) .*/\1/p')" ;;
    *)
        [[ $1 != *sawlined ]] && ((COMP_CWORD == 1)) || return 0
        choices=$("$1" --help | sed -n 's/^  \([a-z-]*\)   *[a-z].*/\1/p')
        ;;
    esac
    mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}

complete -o default -F _sawline sawline sawlined
