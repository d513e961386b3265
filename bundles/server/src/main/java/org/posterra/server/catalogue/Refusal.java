package org.posterra.server.catalogue;

import org.posterra.server.io.Disk;

/** A request that is not carried out. The message is for the client, and gives the remedy. */
public final class Refusal extends RuntimeException {
    public static final String NO_CODE = "NoApplicableCode";
    private static final long serialVersionUID = 1L;

    private final int status;
    private final String code;
    private final String locator;

    /** An HTTP status, an OWS exception code, and the parameter at fault, or "". */
    public Refusal(int status, String code, String locator, String message) {
        super(message);
        this.status = status;
        this.code = code;
        this.locator = locator;
    }

    public static Refusal of(int status, String message) {
        return new Refusal(status, NO_CODE, "", message);
    }

    public static Refusal invalid(String locator, String message) {
        return new Refusal(400, "InvalidParameterValue", locator, message);
    }

    public static Refusal missing(String locator, String message) {
        return new Refusal(400, "MissingParameterValue", locator, message);
    }

    public static Refusal tooLarge(String locator, String message) {
        return new Refusal(413, "FileSizeExceeded", locator, message);
    }

    public static Refusal noRoom(String message) {
        return new Refusal(Disk.STATUS, "NotEnoughStorage", "", message);
    }

    public int status() {
        return status;
    }

    public String code() {
        return code;
    }

    public String locator() {
        return locator;
    }

    public String text() {
        return String.valueOf(getMessage());
    }
}
