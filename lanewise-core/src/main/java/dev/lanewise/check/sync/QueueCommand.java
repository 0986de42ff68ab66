package dev.lanewise.check.sync;

import dev.lanewise.report.Location;

/**
 * One execution of a command, as findings name it.
 *
 * @param name such as "vkCmdDispatch"
 * @param detail what tells it from others of its name, such as "command 3 of submission 1"; may be empty
 * @param location of its shader's entry point, or else of a file that has the command's name
 */
public record QueueCommand(String name, String detail, Location location) {
    /** Creates a command without a shader. */
    public QueueCommand(String name, String detail) {
        this(name, detail, Location.of(name));
    }

    public QueueCommand at(Location place) {
        return new QueueCommand(name, detail, place);
    }

    /** Returns a step of this command, such as "the load operation". */
    public QueueCommand step(String words) {
        return new QueueCommand(words + " of " + name, detail, location);
    }

    @Override
    public String toString() {
        return detail.isEmpty() ? name : name + " (" + detail + ")";
    }
}
