namespace Hearthflex.Buildings;

/// <summary>Refuses values that no building has, which are most often in the wrong unit.</summary>
internal static class BuildingCheck
{
    public static void Check(Building building)
    {
        InputException Error(string text) => new($"building '{building.Id}' {text}");
        void Within(string field, double? value, double least, double most)
        {
            if (value is { } given && !(given >= least && given <= most))
            {
                throw Error($"has {field} = {given}. Give {least} to {most}.");
            }
        }

        var envelope = building.Envelope.Finite();
        var pump = building.HeatPump;
        if (string.IsNullOrWhiteSpace(building.Id) || building.Id.Any(char.IsControl))
        {
            throw Error("needs an id of printable characters.");
        }

        if ((envelope.FloorToGroundKPerKw is null) == (envelope.WindowsKPerKw is null))
        {
            throw Error("needs either floorToGroundKPerKw (model I) or windowsKPerKw (model II). Give one of them.");
        }

        Within("airKwhPerK", envelope.AirKwhPerK, 0.01, 200);
        Within("wallKwhPerK", envelope.WallKwhPerK, 0.01, 1000);
        Within("massKwhPerK", envelope.MassKwhPerK, 0.01, 1000);
        Within("airToOutdoorKPerKw", envelope.AirToOutdoorKPerKw, 0.1, ZoneParameters.MostKPerKw);
        Within("airToWallKPerKw", envelope.AirToWallKPerKw, 0.02, ZoneParameters.MostKPerKw);
        Within("wallToOutdoorKPerKw", envelope.WallToOutdoorKPerKw, 0.1, ZoneParameters.MostKPerKw);
        Within("airToMassKPerKw", envelope.AirToMassKPerKw, 0.02, ZoneParameters.MostKPerKw);
        Within("floorToGroundKPerKw", envelope.FloorToGroundKPerKw, 0.1, ZoneParameters.MostKPerKw);
        Within("windowsKPerKw", envelope.WindowsKPerKw, 0.1, ZoneParameters.MostKPerKw);
        Within("solarApertureM2", envelope.SolarApertureM2, 0, 200);
        Within("ratedHeatKw", pump.RatedHeatKw, 0.5, 200);
        Within("ratedCop", pump.RatedCop, 1, 8);
        Within("supplyC", pump.SupplyC, 25, 75);
        Within("backupKw", pump.BackupKw, 0, 100);
        Within("partLoadFactor", pump.PartLoadFactor, 0.3, 1);
        Within("the length of output", pump.Output.Count, 3, 3);
        Within("the length of efficiency", pump.Efficiency.Count, 3, 3);
        Within("extraGainsKw", building.ExtraGainsKw, -10, 10);
        Within("solarRoofKw", building.SolarRoofKw, 0, 200);
        Within("maxDriftK", building.MaxDriftK, 0, 20);
        Within("litres", building.Tank?.Litres, 20, 5000);
        Within("lossWPerK", building.Tank?.LossWPerK, 0.1, 50);
        Within("minC", building.Tank?.MinC, 30, 70);
        Within("maxC", building.Tank?.MaxC, building.Tank?.MinC + 1 ?? 0, 80);
        foreach (var day in (DailyLife[])[building.Weekday, building.Weekend ?? building.Weekday])
        {
            Daily("setpointC", day.SetpointC, 5, 30);
            Daily("otherKw", day.OtherKw, 0, 100);
            Daily("hotWaterLitresPerHour", day.HotWaterLitresPerHour, 0, 2000);
        }

        void Daily(string field, IReadOnlyList<double> values, double least, double most)
        {
            if (values.Count == 0 || 96 % values.Count != 0)
            {
                throw Error(
                    $"has {values.Count} values of {field}. "
                    + "Give a number that divides the day into whole quarter-hours, such as 1, 24 or 96.");
            }

            foreach (var value in values)
            {
                Within(field, value, least, most);
            }
        }
    }
}
