using Hearthflex.Server.Hosting;
using Hearthflex.Server.Nodes;

namespace Hearthflex.Server.Jobs;

internal static class JobServices
{
    public static IServiceCollection AddJobs(this IServiceCollection services) => services
        .AddSingleton<JobQueue>().AddRunning<Coordinator>().AddRunning<EnrolmentJobs>()
        .AddSingleton<PartWorker>().AddSingleton<IPartWorker>(provider => provider.GetRequiredService<PartWorker>())
        .AddKind<IdentifyJobs>().AddKind<ThermalJobs>().AddKind<ScheduleJobs>().AddKind<OfferJobs>()
        .AddKind<LearnJobs>().AddKind<BacktestJobs>().AddKind<VerifyJobs>();

    public static IServiceCollection AddKind<T>(this IServiceCollection services)
        where T : class, IJobKind =>
            services.AddSingleton<T>().AddSingleton<IJobKind>(provider => provider.GetRequiredService<T>());
}
