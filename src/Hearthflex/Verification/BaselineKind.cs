using System.Globalization;

namespace Hearthflex.Verification;

internal enum BaselineMethod
{
    Auto,
    Paper,
    DifferenceInDifferences,
    DayMatching,
    Regression,
    LaggedRegression,
    ControlRegression,
}

/// <summary>A way to estimate what the homes would have drawn without the event.</summary>
/// <param name="Highest">Day matching averages this many days, the highest of the last <paramref name="Days"/>.</param>
internal sealed record BaselineKind(string Name, BaselineMethod Method, int Highest = 0, int Days = 0, bool Adjusted = false)
{
    public static readonly BaselineKind Auto = new("auto", BaselineMethod.Auto);

    /// <summary>Every named baseline, with 4 of 5 standing for high X of Y.</summary>
    public static readonly IReadOnlyList<BaselineKind> All =
    [
        Auto,
        new("paper", BaselineMethod.Paper),
        new("difference-in-differences", BaselineMethod.DifferenceInDifferences),
        new("10-in-10", BaselineMethod.DayMatching, 10, 10),
        new("10-in-10-adjusted", BaselineMethod.DayMatching, 10, 10, Adjusted: true),
        new("high-4-of-5", BaselineMethod.DayMatching, 4, 5),
        new("high-4-of-5-adjusted", BaselineMethod.DayMatching, 4, 5, Adjusted: true),
        new("regression", BaselineMethod.Regression),
        new("lagged-regression", BaselineMethod.LaggedRegression),
        new("control-regression", BaselineMethod.ControlRegression),
    ];

    public bool NeedsControl =>
        Method is BaselineMethod.Paper or BaselineMethod.DifferenceInDifferences or BaselineMethod.ControlRegression;

    public static BaselineKind Parse(string name)
    {
        static int Number(string text) =>
            int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : 0;

        return All.FirstOrDefault(kind => kind.Name == name) ?? name.Split('-') switch
        {
            ["high", var x, "of", var y, .. var rest] when rest is [] or ["adjusted"] && Number(x) > 0 && Number(x) <= Number(y)
                && Number(y) <= 30 =>
                new(name, BaselineMethod.DayMatching, Number(x), Number(y), rest is not []),
            _ => throw new InputException($"There is no baseline '{name}'. Use one of {string.Join(", ", All)}, "
                + "or another high-X-of-Y with X from 1 to Y and Y up to 30."),
        };
    }

    public override string ToString() => Name;
}
