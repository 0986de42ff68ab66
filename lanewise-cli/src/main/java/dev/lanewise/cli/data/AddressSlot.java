package dev.lanewise.cli.data;

import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A place in some data that is to hold a buffer's device address, as {@code address:NAME} or {@code address:NAME+16}
 * asks.
 *
 * @param offset of the place, in bytes
 * @param bytes how far into the buffer the address leads
 */
public record AddressSlot(int offset, String buffer, long bytes, Location where) {
    private static final String PREFIX = "address:";
    private static final Pattern FORM = Pattern.compile(PREFIX + "([\\w:]+)(?:\\+(\\d{1,10}))?");

    static boolean isSpeltBy(String text) {
        return text.startsWith(PREFIX);
    }

    static AddressSlot parse(String text, long offset, Location where) {
        Matcher form = FORM.matcher(text);
        if (!form.matches()) {
            throw LanewiseException.input(where, NumberType.quote(text) + " is not address:NAME or address:NAME+BYTES");
        }
        return new AddressSlot(
                (int) offset, form.group(1), form.group(2) == null ? 0 : Long.parseLong(form.group(2)), where);
    }
}
