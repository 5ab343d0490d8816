"""Long, resumable attempts: many short tasks, with every outcome in a journal."""
