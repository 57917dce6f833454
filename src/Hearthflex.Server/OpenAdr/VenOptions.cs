using System.Text.Json;
using System.Text.Json.Serialization;
using Hearthflex.Planning;

namespace Hearthflex.Server.OpenAdr;

/// <summary>Where the VTN is and who we are to it. Not a record, which would print the secret.</summary>
internal sealed class VenOptions
{
    public required Uri Url { get; init; }

    /// <summary>By default the VTN's own /auth/token.</summary>
    public Uri? TokenUrl { get; init; }

    public required string ClientId { get; init; }

    public required string ClientSecret { get; init; }

    public required IReadOnlyList<VtnProgram> Programs { get; init; }

    /// <summary>A dry run must not offer what it will not deliver.</summary>
    public bool SendsReports { get; init; } = true;

    /// <summary>The terms of the program that starts the server, for the log.</summary>
    public Wording HostWording { get; init; } = Wording.Plain;
}

/// <summary>The operator's settings for one of the VTN's programs.</summary>
internal sealed record VtnProgram(string Id)
{
    private static readonly JsonSerializerOptions Json = new(VtnJson.Options)
    {
        UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower, allowIntegerValues: false) },
    };

    public bool AutoApprove { get; init; }

    public string? Group { get; init; }

    /// <summary>The VTN's names for us.</summary>
    public IReadOnlyList<string> Targets { get; init; } = [];

    /// <summary>What a positive relative setpoint asks for. Programs differ, so there is no default.</summary>
    public Direction? PositiveMeans { get; init; }

    /// <summary>For SIMPLE's levels 1 to 3, the share of the most that can be promised.</summary>
    public IReadOnlyList<double> LevelShares { get; init; } = [1 / 3.0, 2 / 3.0, 1];

    public double Confidence { get; init; } = 0.9;

    public double ControlShare { get; init; } = 0.1;

    public double? MaxReboundKw { get; init; }

    public static IReadOnlyList<VtnProgram> Read(string file)
    {
        try
        {
            var programs = JsonSerializer.Deserialize<VtnProgram[]>(File.ReadAllText(file), Json);
            if (programs is null or [] || programs.Any(program => program is null or { Id: "" })
                || programs.DistinctBy(program => program.Id).Count() < programs.Length)
            {
                throw new InputException("List at least one program, each with an id of its own.");
            }

            Array.ForEach(programs, program => program.Check());
            return programs;
        }
        catch (Exception fault)
            when (fault is JsonException or IOException or UnauthorizedAccessException or ArgumentException or InputException)
        {
            throw new InputException($"The programs in '{file}' cannot be used. {fault.Message} See docs/openadr.md.", fault);
        }
    }

    public PlanRequest Request(Forecasting.ForecastRequest forecast) =>
        new(forecast) { Confidence = Confidence, ControlShare = ControlShare, MaxReboundKw = MaxReboundKw };

    private void Check()
    {
        Request(new(new Interval(NodaConstants.UnixEpoch, NodaConstants.UnixEpoch + Duration.FromHours(1)))).Check();
        if (LevelShares.Count != 3 || !LevelShares.All(share => share is >= 0 and <= 1))
        {
            throw new InputException($"Give program '{Id}' three levelShares from 0 to 1.");
        }
    }
}
