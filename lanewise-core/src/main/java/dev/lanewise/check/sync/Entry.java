package dev.lanewise.check.sync;

/** In the {@link History}, the bytes of an access that nothing has overwritten and that barriers have treated alike. */
final class Entry {
    final Access access;
    final Timeline timeline;
    final long time;
    Orderings.Group group;
    private ByteRanges bytes;
    private boolean confirmed;

    Entry(Access access, Timeline timeline, long time, Orderings.Group group, ByteRanges bytes) {
        this.access = access;
        this.timeline = timeline;
        this.time = time;
        this.group = group;
        this.bytes = bytes;
    }

    Ordering ordering() {
        group = group.current();
        return group.ordering();
    }

    ByteRanges bytes() {
        return bytes;
    }

    /** Keeps only a part of its bytes. */
    void keep(ByteRanges part) {
        bytes = part;
    }

    /** Drops the bytes that an inexact read turns out not to have touched. */
    void confirm() {
        if (!confirmed) {
            confirmed = true;
            bytes = access.detail().confirm(bytes);
        }
    }
}
