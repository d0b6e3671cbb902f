// What starting the .NET runtime costs: the baseline of the benchmark's `startup`.
return 0;
