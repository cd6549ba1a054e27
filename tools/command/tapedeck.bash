# Completion of the tapedeck command, for bash.
# shellcheck shell=bash

_tapedeck() {
    local word=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]}
    local choices='' files=false
    case $previous in
    --lang | help) choices='8track 3c stape tapes 8lang' ;;
    --board) choices='pc pico microbit microbit-v2 nucleo-f4 stm32vldiscovery netduinoplus2' ;;
    --port) choices="auto $(compgen -G '/dev/ttyACM*') $(compgen -G '/dev/ttyUSB*')" ;;
    --baud) choices='9600 19200 38400 57600 115200 230400 460800 921600' ;;
    --max-steps | --memory | --programs | --stacksize | -p | -s | -e) ;;
    *)
        if [[ $word == -* ]]; then
            choices='--lang --max-steps --stats --trace --quiet --input --memory --upstream
                --programs --stacksize --board --port --baud --help --version -e'
        else
            files=true
            ((COMP_CWORD > 1)) || choices='run debug check console put get ls rm ports help'
        fi
        ;;
    esac
    mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word"; ! $files || compgen -f -- "$word")
}

complete -o filenames -F _tapedeck tapedeck
