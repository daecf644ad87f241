using Microsoft.AspNetCore.Http.Features;
using Microsoft.Extensions.DependencyInjection;
using Quartz;

namespace Ham.Service;

internal static class ServiceRegistration
{
    /// <summary>What a worker needs, which a server has too. The host registers the catalogue and the log.</summary>
    public static IServiceCollection AddWorker(this IServiceCollection services, Database database, WorkerOptions options) => services
        .AddSingleton(database).AddSingleton(options)
        .AddSingleton<JobStore>().AddSingleton<JobPlans>().AddSingleton<Dispatcher>().AddSingleton<Workbench>().AddSingleton<Slots>()
        .AddQuartz(quartz =>
        {
            quartz.ConfigureScheduler(scheduler =>
            {
                (scheduler.InstanceName, scheduler.GenerateInstanceId) = ("ham", database.IsPostgres);
                scheduler.IdleWaitTime = TimeSpan.FromSeconds(1);
                scheduler.ShutdownJobInterruption = ShutdownJobInterruption.Always;
            });
            quartz.UseThreadPool<FiringPool>();
            quartz.UsePersistentStore(store => UseDatabase(store, database));
            quartz.AddJob<TaskExecution>(job => job.WithIdentity(Dispatcher.Key).StoreDurably().RequestRecovery());
        })
        .ServeOwnBuildOnly()
        .AddQuartzHostedService(hosting => (hosting.WaitForJobsToComplete, hosting.AutoStart) = (true, options.Threads > 0));

    public static IServiceCollection AddServer(this IServiceCollection services, ServerOptions options) => services
        .AddSingleton(options).AddSingleton<Planning>().AddSingleton<Intake>().AddSingleton<Failures>().AddSingleton<JobProgress>()
        .AddSingleton<Checker>().AddSingleton<StarterStudy>()
        .AddHostedService<Caretaker>()
        .AddRoutingCore().AddEndpointsApiExplorer().AddProblemDetails(problems => problems.CustomizeProblemDetails = Failures.Explain)
        .AddOpenApi(api => api.AddOperationTransformer(Routes.DescribeUpload).AddDocumentTransformer(Routes.DescribeService))
        .Configure<FormOptions>(form => (form.MultipartBodyLengthLimit, form.ValueLengthLimit, form.ValueCountLimit) = (long.MaxValue, int.MaxValue, ServerOptions.FormParts));

    /// <summary>A worker takes only the tasks that were planned with its own engine and plugins.</summary>
    private static IServiceCollection ServeOwnBuildOnly(this IServiceCollection services) => services
        .AddOptions<QuartzSchedulerOptions>()
        .Configure<PluginCatalog>((scheduler, catalog) =>
        {
            scheduler.ServedExecutionGroups.Add(catalog.Build);
            scheduler.ServedExecutionGroups.Add(Dispatcher.SpareGroup(catalog.Build));
        })
        .Services;

    private static void UseDatabase(IPersistentStoreBuilder store, Database database)
    {
        if (database.IsPostgres)
        {
            store.UseDriverDelegate(provider => ActivatorUtilities.CreateInstance<QueueOrder.OnPostgres>(provider));
            store.UsePostgres(database.Factory, database.ConnectionString);
            store.UseClustering(cluster => (cluster.CheckinInterval, cluster.CheckinMisfireThreshold) = (TimeSpan.FromSeconds(2), TimeSpan.FromSeconds(6)));
        }
        else
        {
            store.UseDriverDelegate(provider => ActivatorUtilities.CreateInstance<QueueOrder.OnSqlite>(provider));
            store.UseSqlite(database.Factory, database.ConnectionString);
        }

        store.ProvisionSchema();
        store.ConfigureStore(settings =>
        {
            (settings.StoreJobDataAsStrings, settings.RecoverFiringsCancelledByShutdown) = (true, true);
            settings.DbRetryInterval = TimeSpan.FromSeconds(1);

            // A trigger that cannot fire during an outage must stay in the queue.
            settings.MaxConsecutiveFireFailures = 0;
        });
    }
}
