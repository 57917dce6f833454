using System.Runtime;
using System.Text.Json;
using System.Text.Json.Serialization;
using Hearthflex.Planning;
using Hearthflex.Server.Access;
using Hearthflex.Server.Api;
using Hearthflex.Server.Background;
using Hearthflex.Server.Dispatch;
using Hearthflex.Server.Hosting;
using Hearthflex.Server.Http;
using Hearthflex.Server.Jobs;
using Hearthflex.Server.Nodes;
using Hearthflex.Server.WebConsole;
using Hearthflex.Server.WebConsole.Importing;
using Hearthflex.Storage;
using Microsoft.AspNetCore.HttpOverrides;
using Microsoft.Extensions.DependencyInjection.Extensions;
using OpenTelemetry.Metrics;

namespace Hearthflex.Server;

/// <summary>Puts the server together. It reads no settings from files or the environment: all comes from its options.</summary>
internal static class HearthflexServer
{
    private const long MostJsonBytes = 8 << 20;

    /// <param name="more">Adds the devices and whatever else the options do not cover.</param>
    public static WebApplication Build(Store store, ServerOptions options, Action<IServiceCollection>? more = null)
    {
        // Planning and fitting take a pool thread for each core, and a request would wait half a second for the pool to add one.
        ThreadPool.SetMinThreads(2 * Environment.ProcessorCount + 16, Environment.ProcessorCount);
        GCSettings.LatencyMode = GCLatencyMode.SustainedLowLatency;
        var builder = WebApplication.CreateEmptyBuilder(
            new WebApplicationOptions { ApplicationName = typeof(HearthflexServer).Assembly.GetName().Name });
        builder.WebHost.UseUrls(options.Urls).UseKestrel(kestrel =>
        {
            kestrel.AddServerHeader = false;
            kestrel.Limits.MaxRequestBodySize = MostJsonBytes;
        });
        if (options.Logs)
        {
            AddLogs(builder.Logging);
        }

        var services = builder.Services;
        AddWork(services, store, options);
        AddHttp(services, options);
        more?.Invoke(services);
        services.AddSingleton<Notifications>().TryAddSingleton<INodes, SingleNode>();
        services.TryAddSingleton<IDevices>(new NoDevices(OrderReason.NoBroker));
        if (options.IsDryRun)
        {
            services.AddSingleton<IDevices>(new NoDevices(OrderReason.DryRun));
        }

        var app = builder.Build();
        app.Lifetime.ApplicationStarted.Register(app.Services.GetRequiredService<ServerMetrics>().StartAtZero);
        UseMiddleware(app);
        MapRoutes(app);
        return app;
    }

    private static void AddLogs(ILoggingBuilder logging)
    {
        logging.AddFilter("Microsoft", LogLevel.Warning).AddFilter("Microsoft.AspNetCore.DataProtection", LogLevel.Error)
            .AddFilter("Microsoft.AspNetCore.Antiforgery", LogLevel.None);
        logging.AddJsonConsole(json =>
        {
            json.UseUtcTimestamp = true;
            json.TimestampFormat = "O";
        });
        logging.AddConsole(console =>
        {
            console.FormatterName = "json";
            console.LogToStandardErrorThreshold = LogLevel.Trace;
        });
    }

    private static void AddWork(IServiceCollection services, Store store, ServerOptions options)
    {
        services.AddSingleton(store).AddSingleton(options).AddSingleton(options.Clock).AddSingleton<IClock>(options.Clock);
        services.AddSingleton<ServerMetrics>().AddSingleton<LoadedPortfolio>().AddSingleton<Intake>();
        services.AddJobs().AddKind<ImportJobs>().AddRunning<DispatchLoop>().AddRunning<SpareLoop>();
        services.AddSingleton(new UnstoredStops(options.StopsFile)).AddRunning<Stops>().AddSingleton<HomeChanges>();
        services.AddRunning<MaintenanceLoop>().AddRunning<FolderWatch>().AddRunning<WeatherFeed>();
        Session.AddTo(services.AddSingleton<SlowWork>().AddSingleton<Rosters>(), store);
        services.AddRunning<Uploads>();
    }

    private static void AddHttp(IServiceCollection services, ServerOptions options)
    {
        services.AddSingleton<IPages, Pages>().AddRouting().AddProblemDetails().AddOpenApi("v1", ApiDocument.Describe)
            .AddEndpointsApiExplorer();
        services.Configure<RouteHandlerOptions>(routes => routes.ThrowOnBadRequest = true);
        services.ConfigureHttpJsonOptions(json => Configure(json.SerializerOptions));
        services.AddOpenTelemetry()
            .WithMetrics(metrics => metrics.AddMeter(ServerMetrics.Name, "Microsoft.AspNetCore.Hosting").AddPrometheusExporter());
        services.AddRateLimiter(limiter => RateLimit.Configure(limiter, options.RequestsPerMinute));
    }

    private static void UseMiddleware(WebApplication app)
    {
        // A proxy's word that the browser uses TLS only makes cookies stricter, so anybody's is taken.
        var forwarded = new ForwardedHeadersOptions { ForwardedHeaders = ForwardedHeaders.XForwardedProto };
        forwarded.KnownProxies.Clear();
        forwarded.KnownIPNetworks.Clear();
        app.UseForwardedHeaders(forwarded);
        app.Use(Problems.Catch).Use(PathIds.Keep).UseRouting().Use(PathIds.Decode);
        app.Use(Guard.Identify).UseRateLimiter().Use(Guard.Admit).Use(Idempotency.Replay);
    }

    private static void MapRoutes(WebApplication app)
    {
        app.MapGet("/healthz", Health.Of).Open().WithSummary("Whether the server can do its work");
        app.MapOpenApi().Needs(Role.Viewer);
        app.MapPrometheusScrapingEndpoint("/metrics").Needs(Role.Viewer);
        var api = app.MapGroup("/api/v1");
        HomeRoutes.Map(api);
        DataRoutes.Map(api);
        EventRoutes.Map(api);
        WorkRoutes.Map(api);
        ConsoleRoutes.Map(app);
    }

    private static void Configure(JsonSerializerOptions json)
    {
        json.Converters.Add(new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower, allowIntegerValues: false));

        // A misspelt key would otherwise drop a limit without a word.
        json.UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow;
        json.NumberHandling = JsonNumberHandling.Strict;
        json.RespectNullableAnnotations = true;
        json.RespectRequiredConstructorParameters = true;
    }
}
