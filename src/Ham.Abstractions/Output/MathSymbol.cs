using System.Text;

namespace Ham.Abstractions;

/// <summary>Reads a <see cref="Parameter.Symbol"/>. Only listed mathematics passes, so no symbol can run a command in an article.</summary>
public static class MathSymbol
{
    private const int MostCharacters = 200;

    /// <summary>A symbol cannot wrap, so it must leave room for a table's numbers.</summary>
    private const int MostSigns = 20;

    private const string Punctuation = "+-=()[],./*|<>!:;";

    private const string Greek = "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΥΦΨΩς";
    private const string GreekNames =
        "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon phi chi psi omega "
        + "Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega varsigma";

    private static readonly HashSet<string> Signs =
    [
        .. GreekNames.Split(' '),
        .. "varepsilon vartheta varpi varrho varphi".Split(' '),
        .. "ell hbar imath jmath infty partial nabla prime ast star dagger circ bullet cdot times pm mp perp top sim to mid".Split(' '),
        .. "le leq ge geq ne neq langle rangle uparrow downarrow log ln exp min max".Split(' '),
    ];

    private static readonly HashSet<string> Wrappers =
    [
        .. "hat widehat bar overline underline tilde widetilde dot ddot check breve acute grave vec sqrt".Split(' '),
        .. "mathrm mathit mathbf mathsf mathtt mathcal".Split(' '),
    ];

    /// <summary>Each Greek letter, by the name of its command in TeX.</summary>
    public static IReadOnlyDictionary<string, char> GreekLetters { get; } = GreekNames.Split(' ').Zip(Greek).ToDictionary();

    /// <summary>The symbol as mathematics that LaTeX sets with no package, with every argument in braces. Greek letters stay as typed.</summary>
    /// <exception cref="FormatException">It holds something else. The message says what.</exception>
    public static string Normalise(string symbol)
    {
        ArgumentNullException.ThrowIfNull(symbol);
        if (symbol.Length > MostCharacters)
        {
            throw new FormatException($"it is longer than {MostCharacters} characters");
        }

        return new Reader(symbol).Whole();
    }

    private sealed class Reader(string text)
    {
        private int position;
        private int signs;

        public string Whole()
        {
            var tex = Sequence();
            if (Peek() is not null)
            {
                throw new FormatException("a '}' closes nothing");
            }

            return signs switch
            {
                0 => throw new FormatException("it is empty"),
                > MostSigns => throw new FormatException($"it has more than {MostSigns} letters and signs"),
                _ => tex,
            };
        }

        private string Sequence()
        {
            var tex = new StringBuilder();
            while (Peek() is { } next and not '}')
            {
                var term = next is '_' or '^' or '\'' ? "{}" : Term();

                // A letter straight after a command would lengthen its name.
                var followsCommand = tex.ToString().Reverse().SkipWhile(char.IsAsciiLetter).FirstOrDefault() == '\\';
                tex.Append(followsCommand && char.IsLetter(term[0]) ? " " : "").Append(term).Append(Scripts());
            }

            return tex.ToString();
        }

        private string Scripts()
        {
            string? below = null, above = null;
            var primes = "";
            while (Peek() is ('_' or '^' or '\'') and { } mark)
            {
                position++;
                if (mark == '\'')
                {
                    signs++;
                    primes += @"\prime ";
                }
                else if (mark == '_')
                {
                    below = below is null ? Argument("_") : throw new FormatException("it has two subscripts in a row, which need braces");
                }
                else
                {
                    above = above is null ? Argument("^") : throw new FormatException("it has two superscripts in a row, which need braces");
                }
            }

            var raised = (primes + above).TrimEnd();
            return (below is null ? "" : $"_{{{below}}}") + (raised.Length == 0 ? "" : $"^{{{raised}}}");
        }

        private string Term()
        {
            var first = text[position++];
            if (first == '{')
            {
                return Braced(RestOfGroup());
            }

            if (first == '\\')
            {
                return Command();
            }

            var isGreek = first is (>= 'α' and <= 'ω') or (>= 'Α' and <= 'Ρ') or (>= 'Σ' and <= 'Ω');
            if (!isGreek && !char.IsAsciiLetterOrDigit(first) && !Punctuation.Contains(first))
            {
                var shown = first is > ' ' and <= '~' ? $"'{first}'" : $"U+{(int)first:X4}";
                throw new FormatException($"the character {shown} is not allowed");
            }

            signs++;
            return $"{first}";
        }

        private string Command()
        {
            var name = string.Concat(text.Skip(position).TakeWhile(char.IsAsciiLetter));
            position += name.Length;
            if (Signs.Contains(name))
            {
                signs++;
                return $"\\{name}";
            }

            var typed = $"\\{name}";
            return name switch
            {
                "" => throw new FormatException(@"a backslash must begin a name, such as \alpha"),
                "frac" => typed + Braced(Argument(typed)) + Braced(Argument(typed)),
                "text" or "textrm" or "operatorname" => @"\mathrm" + Braced(Argument(typed)),
                _ when Wrappers.Contains(name) => typed + Braced(Argument(typed)),
                _ => throw new FormatException($"the command {typed} is not allowed"),
            };
        }

        private string Argument(string owner)
        {
            if (Peek() is null or '}' or '_' or '^' or '\'' or '[')
            {
                throw new FormatException($"{owner} needs a letter or a group in braces after it");
            }

            if (Peek() != '{')
            {
                return Term();
            }

            position++;
            return RestOfGroup();
        }

        private string RestOfGroup()
        {
            var inner = Sequence();
            if (Peek() is null)
            {
                throw new FormatException("a '{' is never closed");
            }

            position++;
            return inner;
        }

        /// <summary>TeX drops the braces round a lone accent, and its scripts would then clash with the group's. An empty group prevents that.</summary>
        private static string Braced(string inner) => inner.AsSpan().ContainsAny('_', '^') ? $"{{{inner}{{}}}}" : $"{{{inner}}}";

        private char? Peek()
        {
            while (position < text.Length && text[position] == ' ')
            {
                position++;
            }

            return position < text.Length ? text[position] : null;
        }
    }
}
