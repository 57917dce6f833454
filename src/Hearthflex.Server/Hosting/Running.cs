namespace Hearthflex.Server.Hosting;

internal static class Running
{
    /// <summary>A service that runs for as long as the server, and that others can ask for.</summary>
    public static IServiceCollection AddRunning<T>(this IServiceCollection services)
        where T : class, IHostedService =>
            services.AddSingleton<T>().AddHostedService(provider => provider.GetRequiredService<T>());
}
