package io.github.wscds.internal.entity;

import io.github.wscds.WsErrorCode;
import io.github.wscds.WsException;
import jakarta.persistence.EntityExistsException;
import jakarta.persistence.OptimisticLockException;
import java.sql.SQLException;
import org.springframework.dao.ConcurrencyFailureException;

/** Gives the failures that a client's values cause in the database a code, without the database's own words. */
final class DatabaseErrors {

    private DatabaseErrors() {}

    static WsException stale() {
        return new WsException(WsErrorCode.ABORTED, "The row has changed since it was read");
    }

    static RuntimeException translate(RuntimeException failure) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof OptimisticLockException || cause instanceof ConcurrencyFailureException) {
                return stale();
            }
            // The classes of the SQL standard: 23 is a violated constraint, and 22 a value that does not fit.
            String state = cause instanceof SQLException sql ? String.valueOf(sql.getSQLState()) : "";
            if (state.equals("23505") || cause instanceof EntityExistsException) {
                return new WsException(WsErrorCode.ALREADY_EXISTS, "A row with this key or unique value exists");
            }
            if (state.startsWith("22") || state.equals("23502")) {
                return new WsException(WsErrorCode.INVALID_ARGUMENT, "A value is missing, or does not fit its column");
            }
            if (state.startsWith("23")) {
                return new WsException(
                        WsErrorCode.FAILED_PRECONDITION, "The change breaks a constraint of the database");
            }
        }
        return failure;
    }
}
