using Quartz;
using Quartz.Extensibility;
using Quartz.Impl.AdoJobStore;

namespace Ham.Service;

/// <summary>Quartz dates a recovered firing by the clock, which would put it behind every waiting turn. These store it at the front.</summary>
internal static class RecoveryFirst
{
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

    internal sealed class OnSqlite : SQLiteDelegate
    {
        public override ValueTask<int> InsertTrigger(
            ConnectionAndTransactionHolder conn, IOperableTrigger trigger, StoredTriggerState state, IJobDetail jobDetail, CancellationToken cancellationToken = default) =>
            base.InsertTrigger(conn, Place(trigger), state, jobDetail, cancellationToken);
    }

    internal sealed class OnPostgres : PostgreSQLDelegate
    {
        public override ValueTask<int> InsertTrigger(
            ConnectionAndTransactionHolder conn, IOperableTrigger trigger, StoredTriggerState state, IJobDetail jobDetail, CancellationToken cancellationToken = default) =>
            base.InsertTrigger(conn, Place(trigger), state, jobDetail, cancellationToken);
    }
}
