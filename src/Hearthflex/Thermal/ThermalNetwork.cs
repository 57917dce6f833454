using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using MathNet.Numerics.LinearAlgebra;

namespace Hearthflex.Thermal;

/// <summary>
/// A building as a linear system. Its state x starts with the air's temperature, u is the appliance's power in kW, and d is a
/// <see cref="Thermal.Disturbance"/>. A continuous network is dx/dt = A x + B u + E d, per hour; a discrete one is
/// x′ = A x + B u + E d, per step. B is negative for an appliance that cools.
/// </summary>
/// <param name="e">One column for each member of <see cref="Thermal.Disturbance"/>, in its order.</param>
/// <param name="stepHours">0 for a continuous network.</param>
internal sealed class ThermalNetwork(double[,] a, double[] b, double[,] e, double stepHours = 0)
{
    private const int Inputs = 1 + Disturbance.Count, Lanes = 4, FirstInput = ThermalState.Length - Inputs;

    private Term[][]? _terms;
    private Vector256<double>[]? _powerBlocks;

    public double[,] A => a;

    public double[] B => b;

    public double[,] E => e;

    public double StepHours => stepHours;

    public int Order => b.Length;

    private bool IsContinuous => stepHours == 0;

    /// <summary>One capacity behind one resistance, continuous. The time constant is the capacity over the loss.</summary>
    public static ThermalNetwork OneNode(double lossKwPerK, double timeConstantHours)
    {
        var rate = 1 / timeConstantHours;
        var riseKPerKwh = rate / lossKwPerK;
        return new(new[,] { { -rate } }, [riseKPerKwh], new[,] { { rate, 0, riseKPerKwh, 0 } });
    }

    /// <summary>
    /// The exact network for inputs that hold for a step. A discrete network allows whole multiples of its own.
    /// </summary>
    public ThermalNetwork Discretise(double hours)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(hours);
        var steps = IsContinuous ? 1 : hours / stepHours;
        if (Math.Abs(steps - Math.Round(steps)) > 1e-9)
        {
            throw new ArgumentException($"{hours} h is not a whole number of steps of {stepHours} h.", nameof(hours));
        }

        // With the inputs as further states that never change, one matrix function gives A, B and E together.
        var held = IsContinuous ? 0 : 1;
        var system = Matrix<double>.Build.Dense(
            Order + Inputs, Order + Inputs, (row, column) => row < Order ? Coefficient(row, column) : row == column ? held : 0);
        var stepped = IsContinuous ? Exponential(system * hours) : system.Power((int)Math.Round(steps));
        return new(
            stepped.SubMatrix(0, Order, 0, Order).ToArray(),
            stepped.Column(Order, 0, Order).ToArray(),
            stepped.SubMatrix(0, Order, Order + 1, Disturbance.Count).ToArray(),
            hours);
    }

    /// <summary>Moves the state of a discrete network on by one step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Step(ref ThermalState state, double kw, in Disturbance disturbance)
    {
        var terms = _terms ??= Terms();
        state[FirstInput] = kw;
        state[FirstInput + 1] = disturbance.OutdoorC;
        state[FirstInput + 2] = disturbance.SunKwM2;
        state[FirstInput + 3] = disturbance.Gains;
        state[FirstInput + 4] = disturbance.GroundC;
        var blocks = Blocks(ref state);

        // Most networks fit two blocks, which then stay in registers.
        if (terms.Length <= 2)
        {
            var first = Sum(terms[0], ref state);
            blocks[1] = terms.Length == 2 ? Sum(terms[1], ref state) : default;
            blocks[0] = first;
        }
        else
        {
            StepLarge(terms, ref state);
        }
    }

    /// <summary>Corrects the step just taken, as if its power had been that much higher.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddPower(ref ThermalState state, double kw)
    {
        var weights = _powerBlocks ??= PowerBlocks();
        var blocks = Blocks(ref state);
        for (var block = 0; block < weights.Length; block++)
        {
            blocks[block] += weights[block] * kw;
        }
    }

    /// <summary>Where the state settles if the inputs last.</summary>
    public ThermalState SteadyState(double kw, in Disturbance disturbance)
    {
        double[] inputs = [kw, disturbance.OutdoorC, disturbance.SunKwM2, disturbance.Gains, disturbance.GroundC];
        var driven = Vector<double>.Build.Dense(
            Order, node => inputs.Select((input, i) => input * Coefficient(node, Order + i)).Sum());
        var decay = Matrix<double>.Build.DenseDiagonal(Order, IsContinuous ? 0 : 1) - Matrix<double>.Build.DenseOfArray(a);
        var state = default(ThermalState);
        decay.Solve(driven).ToArray().CopyTo(state);
        return state;
    }

    /// <summary>Where the state settles while the appliance holds the air at this temperature, and the power it takes.</summary>
    public (ThermalState State, double Kw) HeldAt(double airC, in Disturbance disturbance)
    {
        var kw = (airC - SteadyState(0, disturbance).AirC) / SteadyState(1, default).AirC;
        var state = SteadyState(kw, disturbance);
        state.AirC = airC;
        return (state, kw);
    }

    /// <summary>The time to any drift, up to so many hours. Make it once for a home: reading it is cheap.</summary>
    public DriftCurve Drift(double mostHours)
    {
        var discrete = IsContinuous ? Discretise(Telemetry.StepHours) : this;
        var driftKPerKw = new float[(int)Math.Round(mostHours / discrete.StepHours) + 1];
        var state = default(ThermalState);
        for (var step = 1; step < driftKPerKw.Length; step++)
        {
            discrete.Step(ref state, 1, default);
            driftKPerKw[step] = (float)Math.Max(driftKPerKw[step - 1], Math.Abs(state.AirC));
        }

        return new DriftCurve(driftKPerKw, discrete.StepHours);
    }

    /// <summary>
    /// The time to a drift once this power is withheld, were the air to keep its first speed. It slows, so this is cautious.
    /// </summary>
    public double HoursToDriftAtFirstRate(double driftK, double withheldKw) =>
        driftK * (IsContinuous ? 1 : stepHours) / Math.Abs(b[0] * withheldKw);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Span<Vector256<double>> Blocks(ref ThermalState state) =>
        MemoryMarshal.Cast<double, Vector256<double>>((Span<double>)state);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Sum(Term[] terms, ref ThermalState state)
    {
        var sum = Vector256<double>.Zero;
        foreach (ref readonly var term in terms.AsSpan())
        {
            // Terms() keeps every place within the state.
            sum += term.Weights * Unsafe.Add(ref state[0], term.Place);
        }

        return sum;
    }

    private static void StepLarge(Term[][] terms, ref ThermalState state)
    {
        var next = default(InlineArray8<Vector256<double>>);
        for (var block = 0; block < terms.Length; block++)
        {
            next[block] = Sum(terms[block], ref state);
        }

        var blocks = Blocks(ref state);
        for (var block = 0; block < terms.Length; block++)
        {
            blocks[block] = next[block];
        }
    }

    /// <summary>By scaling and squaring: at a norm of a half, 16 terms of the series reach double precision.</summary>
    private static Matrix<double> Exponential(Matrix<double> matrix)
    {
        var squarings = (int)Math.Max(0, Math.Ceiling(Math.Log2(matrix.InfinityNorm())) + 1);
        var small = matrix / Math.Pow(2, squarings);
        var term = Matrix<double>.Build.DenseIdentity(matrix.RowCount);
        var sum = term;
        for (var power = 1; power <= 16; power++)
        {
            term = term * small / power;
            sum += term;
        }

        for (var i = 0; i < squarings; i++)
        {
            sum *= sum;
        }

        return sum;
    }

    /// <summary>An entry of [A B E].</summary>
    private double Coefficient(int row, int column) =>
        row >= Order ? 0 : column < Order ? a[row, column] : column == Order ? b[row] : e[row, column - Order - 1];

    /// <summary>[A B E] in blocks of four rows without their empty columns: a fitted network is mostly zeros.</summary>
    private Term[][] Terms()
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(Order, FirstInput);
        if (IsContinuous)
        {
            throw new InvalidOperationException("A continuous network has no step. Discretise it first.");
        }

        var blocks = new Term[(Order + Lanes - 1) / Lanes][];
        List<Term> terms = [];
        for (var row = 0; row < Order; row += Lanes)
        {
            terms.Clear();

            // Inputs come first and the air last, so that most of a sum need not wait for the step before.
            for (var column = Order + Inputs - 1; column >= 0; column--)
            {
                var weights = Block(row, column);
                if (weights != Vector256<double>.Zero)
                {
                    terms.Add(new Term(weights, column < Order ? column : FirstInput + column - Order));
                }
            }

            blocks[row / Lanes] = [.. terms];
        }

        return blocks;
    }

    private Vector256<double>[] PowerBlocks() =>
        [.. Enumerable.Range(0, (Order + Lanes - 1) / Lanes).Select(block => Block(block * Lanes, Order))];

    private Vector256<double> Block(int row, int column) => Vector256.Create(
        Coefficient(row, column), Coefficient(row + 1, column), Coefficient(row + 2, column), Coefficient(row + 3, column));

    /// <param name="Place">Where in the state the value to be weighted is.</param>
    private readonly record struct Term(Vector256<double> Weights, nint Place);
}

/// <summary>What acts on a <see cref="ThermalNetwork"/> besides its appliance.</summary>
/// <param name="Gains">The heat of people and devices: in kW, unless the network's maker says otherwise.</param>
internal readonly record struct Disturbance(double OutdoorC, double SunKwM2 = 0, double Gains = 0, double GroundC = 0)
{
    public const int OutdoorColumn = 0, SunColumn = 1, GainsColumn = 2, GroundColumn = 3, Count = 4;
}

/// <summary>What a <see cref="ThermalNetwork"/> remembers. A plain value: copy it to try two futures.</summary>
/// <remarks>A fitted network has at most 26 states, and a step keeps its five inputs in the last places.</remarks>
[InlineArray(Length)]
internal struct ThermalState
{
    public const int Length = 32;

    private double _first;

    public double AirC
    {
        readonly get => _first;
        set => _first = value;
    }
}
