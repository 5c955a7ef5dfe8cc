"""What long work runs on: progress and cancellation, threads, and memory."""
