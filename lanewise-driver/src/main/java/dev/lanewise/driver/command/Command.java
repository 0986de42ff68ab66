package dev.lanewise.driver.command;

/** One recorded command. */
public interface Command {
    /** Carries it out. An {@link InvalidUsage} becomes a finding and ends only this command. */
    void execute(Execution execution);
}
