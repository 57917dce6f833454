using Hearthflex.Broadcast;
using MathNet.Numerics.Distributions;

namespace Hearthflex.Simulation;

/// <summary>One step of five minutes, counted from the start of training.</summary>
/// <param name="AchievedKw">
/// The homes' power less that of the same homes with no signal, the latter smoothed over two hours.
/// </param>
/// <param name="NoiseKw">The same for the homes with no signal themselves.</param>
internal sealed record SteeringStep(
    double WantedKw, ControllerOutput Output, double PowerKw, double AchievedKw, double NoiseKw, double ColdestC, double MeanC,
    double WarmestC);

/// <param name="PreviewKw">What the controller expected of each step of the reference before it began; null for one that cannot
/// say.</param>
internal sealed record SteeringResult(
    IReadOnlyList<SteeringStep> Steps, double TrackingError, double IdleError, double NoiseFloor, double[]? PreviewKw,
    int RejectedFits);

/// <summary>Trains a controller on simulated homes, lets them settle, and has it follow a reference.</summary>
/// <param name="ReferenceKw">The wanted change in each five minutes.</param>
internal sealed record SteeringTrial(IReadOnlyList<double> ReferenceKw)
{
    public const int LeadSteps = Controller.TrainingSteps + 3 * Hour;

    private const int Hour = HomeRule.StepsPerHour, WarmUpSteps = 12 * Hour;

    public int Homes { get; init; } = 1200;

    public int Seed { get; init; } = 1;

    public ControllerKind Kind { get; init; }

    public HomeRule Rule { get; init; } = new();

    /// <summary>By step from the start of training, which is negative during the warm-up.</summary>
    public Func<int, (double OutdoorC, double SunKwM2)> Weather { get; init; } = _ => (4, 0);

    /// <summary>How many steps after its five minutes have ended a substation total arrives.</summary>
    public int LateSteps { get; init; } = 3;

    /// <summary>The share of the homes that stop responding midway through the reference.</summary>
    public double NonResponderShare { get; init; }

    /// <summary>Given the step and the setpoint's offset, the kelvin that a real building departed from its model.</summary>
    public Func<int, double, double> DisturbanceK { get; init; } = (_, _) => 0;

    /// <summary>
    /// The published experiment, in proportion to the number of homes: +2 MW and +0.5 MW for an hour each, three hours apart.
    /// </summary>
    public static double[] PaperReference(int homes) =>
        [.. Enumerable.Range(0, 5 * Hour).Select(step => homes / 1200.0 * (step < Hour ? 2000 : step >= 4 * Hour ? 500 : 0))];

    public SteeringResult Run()
    {
        Rule.Check();
        Bounds.Within("number of homes", Homes, 1, 1_000_000);
        Bounds.Within("share of non-responders", NonResponderShare, 0, 1);
        Bounds.Within("outdoor temperature", Weather(0).OutdoorC, -40, 40);
        Bounds.Within("lateness in minutes", 5 * LateSteps, 0, 120);
        var moving = Enumerable.Range(0, ReferenceKw.Count).Where(step => ReferenceKw[step] != 0).ToList();
        if (moving.Count == 0)
        {
            throw new InputException(
                "The reference is 0 throughout. Give the change that is wanted, in kW, for five minutes or more.");
        }

        var first = LeadSteps + moving[0];
        var scoredUntil = LeadSteps + moving[^1] + 1 + 2 * Hour;
        var (outdoorC, _) = Weather(-WarmUpSteps);
        var homes = new FlexHouses(Homes, Seed, Rule, outdoorC, NonResponderShare);
        var twin = new FlexHouses(Homes, Seed, Rule, outdoorC, NonResponderShare);
        var state = new ControllerState(Kind, Rule);
        var other = OtherLoadKw(scoredUntil + Hour);
        List<SteeringStep> steps = [];
        List<double> twinKw = [];
        double[]? previewKw = null;
        double WantedKw(int step) => ReferenceKw.ElementAtOrDefault(step - LeadSteps);
        for (var step = -WarmUpSteps; step < scoredUntil + Hour; step++)
        {
            var (celsius, sun) = Weather(step);
            var late = step - LateSteps - 1;
            if (step == LeadSteps)
            {
                previewKw = PredictiveController.Preview(state, ReferenceKw.Select(
                    (kw, i) => new ControllerInput(kw, Weather(LeadSteps + i).OutdoorC, Weather(LeadSteps + i).SunKwM2, [])));
            }

            ControllerOutput? output = step < 0 ? null
                : Controller.Step(
                    state, new(
                        WantedKw(step), celsius, sun, late < 0 ? [] : [(LateSteps + 1, steps[late].PowerKw + other[late])]));
            homes.HasNonResponders = step >= LeadSteps + ReferenceKw.Count / 2;
            var disturbanceK = DisturbanceK(step, output?.OffsetK ?? 0);
            twinKw.Add(twin.Step(null, celsius, sun, disturbanceK));
            var powerKw = homes.Step(output?.Signal, celsius, sun, disturbanceK);
            if (output is { } sent)
            {
                steps.Add(new SteeringStep(
                    WantedKw(step), sent, powerKw, 0, 0, homes.IndoorC.Min(), homes.IndoorC.Average(), homes.IndoorC.Max()));
            }
        }

        double UsualKw(int step) => twinKw.GetRange(WarmUpSteps + step - Hour, 2 * Hour).Average();
        steps = [.. steps.Take(scoredUntil).Select((each, step) =>
            each with { AchievedKw = each.PowerKw - UsualKw(step), NoiseKw = twinKw[WarmUpSteps + step] - UsualKw(step) })];
        double Error(Func<SteeringStep, double> residualKw) =>
            Math.Sqrt(steps.Skip(first).Average(each => Math.Pow(residualKw(each), 2))) / ReferenceKw.Max(Math.Abs);
        return new SteeringResult(
            steps, Error(each => each.AchievedKw - each.WantedKw), Error(each => each.NoiseKw - each.WantedKw),
            Error(each => each.NoiseKw), previewKw, state.RejectedFits);
    }

    /// <summary>The rest of the substation: a kW a home with a daily swing, the appliances' noise, and a slow wander.</summary>
    private double[] OtherLoadKw(int count)
    {
        var random = new Random(~Seed);
        var kw = new double[count];
        double noise = 0, wander = 0;
        for (var step = 0; step < count; step++)
        {
            noise = 0.7 * noise + Normal.Sample(random, 0, 0.71);
            wander = 0.98 * wander + Normal.Sample(random, 0, 0.2);
            var kwPerHome = 1 - 0.3 * Math.Cos(Math.Tau * step / (24 * Hour)) + 0.05 * wander;
            kw[step] = Homes * kwPerHome + 1.5 * Math.Sqrt(Homes) * noise;
        }

        return kw;
    }
}
