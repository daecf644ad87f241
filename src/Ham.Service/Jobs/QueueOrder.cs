using Quartz;
using Quartz.Extensibility;
using Quartz.Impl.AdoJobStore;

namespace Ham.Service;

/// <summary>Ham's two changes to the order in which Quartz hands out turns, for each kind of database.</summary>
internal static class QueueOrder
{
    /// <summary>A worker with only its spare slot free takes nothing but a job's first lane.</summary>
    private static TriggerAcquisitionCriteria Narrow(TriggerAcquisitionCriteria criteria, Slots slots, PluginCatalog catalog) =>
        slots.AllPromised ? criteria with { ServedExecutionGroups = [ExecutionGroupScope.Named(Dispatcher.SpareGroup(catalog.Build))] } : criteria;

    /// <summary>Quartz dates a recovered firing by the clock, which would put it behind every waiting turn. This stores it at the front.</summary>
    private static IOperableTrigger Place(IOperableTrigger trigger)
    {
        if (trigger.Key.Group == SchedulerConstants.DefaultRecoveryGroup)
        {
            trigger.StartTimeUtc = Dispatcher.Front;
            trigger.NextFireTimeUtc = Dispatcher.Front;
            trigger.MisfireInstructionCode = (int)SimpleTriggerMisfireInstruction.IgnoreMisfires;
        }

        return trigger;
    }

    internal sealed class OnSqlite(Slots slots, PluginCatalog catalog) : SQLiteDelegate
    {
        public override ValueTask<List<TriggerAcquireResult>> SelectTriggersToAcquire(
            ConnectionAndTransactionHolder conn, TriggerAcquisitionCriteria criteria, CancellationToken cancellationToken = default) =>
            base.SelectTriggersToAcquire(conn, Narrow(criteria, slots, catalog), cancellationToken);

        public override ValueTask<int> InsertTrigger(
            ConnectionAndTransactionHolder conn, IOperableTrigger trigger, StoredTriggerState state, IJobDetail jobDetail, CancellationToken cancellationToken = default) =>
            base.InsertTrigger(conn, Place(trigger), state, jobDetail, cancellationToken);
    }

    internal sealed class OnPostgres(Slots slots, PluginCatalog catalog) : PostgreSQLDelegate
    {
        public override ValueTask<List<TriggerAcquireResult>> SelectTriggersToAcquire(
            ConnectionAndTransactionHolder conn, TriggerAcquisitionCriteria criteria, CancellationToken cancellationToken = default) =>
            base.SelectTriggersToAcquire(conn, Narrow(criteria, slots, catalog), cancellationToken);

        public override ValueTask<int> InsertTrigger(
            ConnectionAndTransactionHolder conn, IOperableTrigger trigger, StoredTriggerState state, IJobDetail jobDetail, CancellationToken cancellationToken = default) =>
            base.InsertTrigger(conn, Place(trigger), state, jobDetail, cancellationToken);
    }
}
