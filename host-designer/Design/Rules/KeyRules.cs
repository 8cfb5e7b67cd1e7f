namespace NanoFilter.Design.Specs;

/// <summary>A stage has every key that its type and method need, in range, and none that they would ignore.</summary>
internal static class KeyRules
{
    public static void Validate(StageSpec spec)
    {
        SpecKey[] given = [.. spec.GivenKeys];
        foreach (SpecKey key in given.Where(key => !key.IsList).Concat(given.Where(key => key.IsList)))
        {
            key.Range?.Require(key.Name, key.ValueIn(spec) is int whole ? whole : (double?)key.ValueIn(spec));
            key.Rule?.Invoke(spec);
        }

        foreach (SpecKey key in given)
        {
            foreach ((SpecKey other, string fix) in key.Excludes)
            {
                if (given.Contains(other))
                {
                    throw SpecKey.Error(key.Name, $"{key} and {other} are both given.", fix);
                }
            }
        }

        Method[] methods = [.. Methods.Designing(spec)];
        if (spec.Method != DesignMethod.Auto)
        {
            methods = [methods.FirstOrDefault(method => method.Id == spec.Method) ?? throw WrongMethod(spec, methods)];
        }

        // With auto, the complaint comes from the method that fits best.
        if (!methods.Any(method => Accepts(spec, method)))
        {
            Method nearest = methods.MinBy(method => Ignored(spec, method).Count())!;
            throw Ignored(spec, nearest).FirstOrDefault() is { } key
                ? IgnoredKey(key, spec, nearest)
                : Missing(spec, nearest) ?? Contradiction(spec, nearest)!;
        }
    }

    /// <summary>Whether the method can take this stage as it is written.</summary>
    public static bool Accepts(StageSpec spec, Method method) =>
        !Ignored(spec, method).Any() && (Missing(spec, method) ?? Contradiction(spec, method)) is null;

    public static IEnumerable<SpecKey> Ignored(StageSpec spec, Method method) =>
        spec.GivenKeys.Except(Taken(spec, method));

    /// <summary>The keys that have an effect on this stage by this method, given or not.</summary>
    public static IEnumerable<SpecKey> Taken(StageSpec spec, Method method) =>
        OwnKeys(spec, method).Concat(spec.Definition is ParametricType ? [] : TimeKeys.All);

    private static IEnumerable<SpecKey> OwnKeys(StageSpec spec, Method method) =>
        spec.Definition.Keys.Concat(method.Keys).Where(use => use.Applies(spec)).Select(use => use.Key);

    private static InputException IgnoredKey(SpecKey key, StageSpec spec, Method method)
    {
        string[] taken = [.. OwnKeys(spec, method).Select(other => other.Name)];
        string[] others =
        [
            .. Methods.Designing(spec).Where(other => Taken(spec, other).Contains(key)).Select(m => Names.Of(m.Id)),
        ];
        string? near = key.Counterpart is { } twin && taken.Contains(twin) ? twin : Names.NearMiss(key.Name, taken);
        string elsewhere =
            key.GoesWith is (var chooser, var choice) && taken.Contains(chooser.Name)
                ? $"Set {chooser} = \"{Names.Of(choice)}\", or remove it"
            : others.Length > 0 ? $"Use a method that takes it ({string.Join(", ", others)}), or remove it"
            : "Remove it";
        return SpecKey.Error(
            key.Name,
            $"{key} would be ignored by {Describe(spec, method)}.",
            near is not null ? $"{elsewhere}; the nearest key that applies is {near}."
                : taken.Length > 0 ? $"{elsewhere}. The keys that apply are {Wording.List(taken)}."
                : $"{elsewhere}."
        );
    }

    private static InputException? Missing(StageSpec spec, Method method) =>
        spec
            .Definition.Keys.Where(use => use.IsRequired)
            .Select(use => new KeyNeed([use.Key]))
            .Concat(spec.Definition.Needs(spec, method))
            .FirstOrDefault(need => need.AnyOf.All(key => key.ValueIn(spec) is null))
            is { } unmet
            ? SpecKey.Error(
                "type",
                $"There is no {unmet.AnyOf[0]}, which {Describe(spec, method)} needs.",
                $"Add {unmet}."
            )
            : null;

    private static InputException? Contradiction(StageSpec spec, Method method) =>
        spec switch
        {
            { CutoffHz.IsEmpty: false } when !method.TakesCutoff => SpecKey.Error(
                "cutoff",
                $"{method.Name} cannot work from a cutoff.",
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
            _ => method.Objection(spec),
        };

    private static InputException WrongMethod(StageSpec spec, Method[] methods) =>
        SpecKey.Error(
            "method",
            $"method = \"{Names.Of(spec.Method)}\" cannot design a {spec.Definition.Name} stage.",
            methods.All(method => method.Id == DesignMethod.Auto)
                ? "Remove the method key."
                : $"Use {string.Join(", ", methods.Select(method => Names.Of(method.Id)))} or auto."
        );

    private static string Describe(StageSpec spec, Method method) =>
        $"this {(spec.Method == DesignMethod.Auto ? "" : $"{method.Name} ")}{spec.Definition.Name} stage"
        + (spec.CutoffHz.IsEmpty ? "" : " with a cutoff");
}
