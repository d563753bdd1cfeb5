namespace AstroBeats.Host.Cli;

/// <summary>Completion scripts. Each asks the program itself, so it stays right after an update or a new plugin.</summary>
internal static class ShellScripts
{
    public static IReadOnlyDictionary<string, string> ByShell { get; } = new Dictionary<string, string>
    {
        ["bash"] = """
            _astrobeats() {
                local word
                COMPREPLY=()
                while IFS= read -r word; do
                    COMPREPLY+=("$word")
                    [[ $word == *= ]] && compopt -o nospace 2>/dev/null
                done < <(printf '%s\n' "${COMP_WORDS[@]:1:COMP_CWORD}" |
                    "${1/#\~\//$HOME/}" completion bash --suggest 2>/dev/null)
                return 0
            }
            complete -o default -F _astrobeats astrobeats
            """,
        ["zsh"] = """
            #compdef astrobeats
            _astrobeats() {
                local -a found
                found=(${(f)"$(print -rl -- "${(@)words[2,CURRENT-1]}" "$PREFIX" |
                    ${~words[1]} completion zsh --suggest 2>/dev/null)"})
                if (( $#found )); then
                    compadd -Q -S '' -- ${(M)found:#*=}
                    compadd -- ${found:#*=}
                    return 0
                fi
                _files
            }
            if [[ $funcstack[1] == _astrobeats ]]; then _astrobeats "$@"; else compdef _astrobeats astrobeats; fi
            """,
        ["fish"] = """
            function __astrobeats_suggest
                set -l words (commandline -opc)
                set -l typed (commandline -ct)
                set -l program (string replace -r '^~/' "$HOME/" -- $words[1])
                set -l found (printf '%s\n' $words[2..] "$typed" | $program completion fish --suggest 2>/dev/null)
                if set -q found[1]
                    printf '%s\n' $found
                else
                    __fish_complete_path "$typed"
                end
            end
            complete -c astrobeats -f -a '(__astrobeats_suggest)'
            """,
    };
}
