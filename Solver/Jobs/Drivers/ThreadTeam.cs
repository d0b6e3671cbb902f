using System.Runtime.ExceptionServices;
using SatCluster.Solver.Engines;

namespace SatCluster.Solver.Jobs.Drivers;

/// <summary>
/// Runs tasks on the calling thread and on others. Each thread takes the next task that is left, so the caller never
/// waits for a thread that has not started.
/// </summary>
/// <param name="size">The threads, the caller's included.</param>
/// <param name="start">Has another thread do something, sooner or later.</param>
internal sealed class ThreadTeam(int size, Action<Action> start) : IThreadTeam
{
    public int Size => size;

    public static void StartThread(Action work) =>
        new Thread(() => work()) { IsBackground = true, Name = "SAT preprocessing" }.Start();

    public void Run(Func<long>[] tasks)
    {
        using var unfinished = new CountdownEvent(tasks.Length);
        ExceptionDispatchInfo? failure = null;
        int taken = -1;
        for (int helper = 1; helper < tasks.Length; helper++)
            start(TakeTasks);
        TakeTasks();
        unfinished.Wait();
        failure?.Throw();

        void TakeTasks()
        {
            for (int task; (task = Interlocked.Increment(ref taken)) < tasks.Length; unfinished.Signal())
            {
                try
                {
                    tasks[task]();
                }
                catch (Exception exception)
                {
                    Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(exception), null);
                }
            }
        }
    }
}
