package dev.lanewise.script.parse;

import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import dev.lanewise.script.model.Command;
import dev.lanewise.script.model.Limits;
import java.util.ArrayList;
import java.util.List;

/** The commands of a script, counted against the limit. */
final class CommandList {
    final List<Command> commands = new ArrayList<>();
    private long steps;
    private int written;

    void add(Words words, Command command) {
        words.requireRoom(written, Limits.MAX_WRITTEN_COMMANDS, "commands");
        written += command instanceof Command.Repeat repeat ? 1 + repeat.body().size() : 1;
        steps += command instanceof Command.Repeat repeat
                ? (long) repeat.count() * Math.max(1, repeat.body().size())
                : 1;
        if (steps > Limits.MAX_COMMANDS) {
            throw LanewiseException.input(
                    new Location(words.location().file(), command.line()),
                    "the script would carry out " + steps + " commands; the limit is " + Limits.MAX_COMMANDS);
        }
        commands.add(command);
    }
}
