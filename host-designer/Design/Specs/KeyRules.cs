namespace NanoFilter.Design.Specs;

/// <summary>A stage has every key that its type and method need, and none that they would ignore.</summary>
internal static class KeyRules
{
    public static readonly string[] PassKeys = ["ripple_db", "pass_tolerance"];
    public static readonly string[] StopKeys = ["attenuation_db", "stop_tolerance"];

    // What a key's author most likely meant, where spelling is no guide.
    private static readonly Dictionary<string, string> Counterparts = new()
    {
        ["taps"] = "order",
        ["order"] = "taps",
        ["beta"] = "nw",
        ["nw"] = "beta",
        ["at"] = "cutoff",
        ["cutoff"] = "at",
    };

    public static void Validate(StageSpec spec)
    {
        NotBoth(spec, "cutoff", "pass", "Give pass and stop edges, or a cutoff with a size.");
        NotBoth(spec, "cutoff", "stop", "Give pass and stop edges, or a cutoff with a size.");
        NotBoth(spec, "ripple_db", "pass_tolerance", "They set the same limit: keep one.");
        NotBoth(spec, "attenuation_db", "stop_tolerance", "They set the same limit: keep one.");
        NotBoth(spec, "taps", "order", "Use taps for a FIR, order for an IIR.");
        NotBoth(spec, "sos", "b", "Give b with optional a, or sos.");

        Method[] methods = [.. Methods.All.Where(method => method.Designs(spec))];
        if (spec.Method != DesignMethod.Auto)
        {
            methods = methods.Any(method => method.Id == spec.Method)
                ? [.. methods.Where(method => method.Id == spec.Method)]
                : throw WrongMethod(spec, methods);
        }

        // With auto, the complaint comes from the method that fits best.
        if (methods.All(method => Objection(spec, method) is not null))
        {
            throw Objection(spec, methods.MinBy(method => Ignored(spec, method).Count())!)!;
        }
    }

    /// <summary>Why the method cannot take this stage as written, or null if it can.</summary>
    public static InputException? Objection(StageSpec spec, Method method) =>
        Ignored(spec, method).Select(key => IgnoredKey(key.Name, spec, method)).FirstOrDefault()
        ?? Missing(spec, method)
        ?? Contradiction(spec, method);

    public static IEnumerable<SpecKey> Ignored(StageSpec spec, Method method) =>
        SpecKey.GivenIn(spec).ExceptBy(Taken(spec, method), key => key.Name);

    private static List<string> Taken(StageSpec spec, Method method)
    {
        List<string> keys = spec.Type switch
        {
            FilterType.Notch => ["at", "width", "harmonics"],
            FilterType.Multiband => ["bands"],
            FilterType.Hilbert => ["pass", .. PassKeys],
            FilterType.Differentiator => ["pass", "gain", .. PassKeys],
            FilterType.MovingAverage => [],
            FilterType.Coefficients => spec.Sos.IsEmpty ? ["b", "a"] : ["sos"],
            _ => spec.CutoffHz.IsEmpty ? ["pass", "stop", .. PassKeys, .. StopKeys] : ["cutoff"],
        };
        keys.AddRange(method.Keys(spec));
        keys.AddRange(method.IsFir ? ["bits", "shift"] : ["bits"]);
        return spec.Type == FilterType.Coefficients ? keys : [.. keys, "linear_phase"];
    }

    private static InputException IgnoredKey(string key, StageSpec spec, Method method)
    {
        List<string> taken = Taken(spec, method);
        string[] others =
        [
            .. Methods
                .All.Where(other => other.Designs(spec) && Taken(spec, other).Contains(key))
                .Select(other => Names.Of(other.Id)),
        ];
        string nearest =
            Counterparts.GetValueOrDefault(key) is { } twin && taken.Contains(twin) ? twin : Names.Nearest(key, taken);
        string elsewhere =
            key is "beta" or "nw" && taken.Contains("window")
                ? $"Set window = \"{(key == "beta" ? "kaiser" : "dpss")}\", or remove it"
            : others.Length > 0 ? $"Use a method that takes it ({string.Join(", ", others)}), or remove it"
            : "Remove it";
        return SpecKey.Error(
            key,
            $"{key} would be ignored by {Describe(spec, method)}.",
            $"{elsewhere}; the nearest key that applies is {nearest}."
        );
    }

    private static InputException? Missing(StageSpec spec, Method method)
    {
        if (RequiredKeys.Of(spec, method).FirstOrDefault(keys => !keys.Any(key => Has(spec, key))) is not { } choices)
        {
            return null;
        }

        string problem = $"There is no {choices[0]}, which {Describe(spec, method)} needs.";
        return SpecKey.Error("type", problem, $"Add {string.Join(", or ", choices)}.");
    }

    private static InputException? Contradiction(StageSpec spec, Method method) =>
        spec switch
        {
            { CutoffHz.IsEmpty: false } when !method.TakesCutoff => SpecKey.Error(
                "cutoff",
                $"{Names.Of(method.Id)} cannot work from a cutoff.",
                "Give pass and stop edges instead."
            ),
            { LinearPhase: true } when !method.IsFir => SpecKey.Error(
                "linear_phase",
                $"linear_phase = true rules out {Describe(spec, method)}, which is IIR.",
                "Remove it, or ask for a FIR."
            ),
            { Bits: > 16 } when method.IsFir => SpecKey.Error(
                "bits",
                $"bits = {spec.Bits} is too wide for a FIR.",
                "Give 2 to 16."
            ),
            { Bits: not (null or 16 or 32) } when !method.IsFir => SpecKey.Error(
                "bits",
                $"bits = {spec.Bits} is not a width that IIR sections have.",
                "Give 16 or 32."
            ),
            { Order: > 1 } when method.Id == DesignMethod.SinglePole => SpecKey.Error(
                "order",
                $"order = {spec.Order} is not a single pole.",
                "Remove it, or use method = \"butterworth\"."
            ),
            { Order: { } order, HasTwoEdges: true } when order % 2 == 1 && method.Id != DesignMethod.Iterative =>
                SpecKey.Error(
                    "order",
                    $"order = {order} is odd, but the poles of a {Names.Of(spec.Type)} come in pairs.",
                    $"order counts all poles: use {(order > 1 ? $"{order - 1} or " : "")}{order + 1}."
                ),
            _ => null,
        };

    private static InputException WrongMethod(StageSpec spec, Method[] methods) =>
        SpecKey.Error(
            "method",
            $"method = \"{Names.Of(spec.Method)}\" cannot design a {Names.Of(spec.Type)} stage.",
            methods.All(method => method.Id == DesignMethod.Auto)
                ? "Remove the method key."
                : $"Use {string.Join(", ", methods.Select(method => Names.Of(method.Id)))} or auto."
        );

    private static void NotBoth(StageSpec spec, string first, string second, string fix)
    {
        if (Has(spec, first) && Has(spec, second))
        {
            throw SpecKey.Error(first, $"{first} and {second} are both given.", fix);
        }
    }

    private static bool Has(StageSpec spec, string name) => SpecKey.GivenIn(spec).Any(key => key.Name == name);

    private static string Describe(StageSpec spec, Method method) =>
        $"this {(spec.Method == DesignMethod.Auto ? "" : $"{method.Name} ")}{Names.Of(spec.Type)} stage"
        + (spec.CutoffHz.IsEmpty ? "" : " with a cutoff");
}
