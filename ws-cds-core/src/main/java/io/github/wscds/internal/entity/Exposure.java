package io.github.wscds.internal.entity;

import io.github.wscds.annotation.WsEntity;
import io.github.wscds.internal.handler.ArgumentValidator;
import io.github.wscds.internal.model.ServiceModel;
import io.github.wscds.spi.WsEntityHooks;
import jakarta.persistence.EntityManager;
import org.springframework.data.repository.CrudRepository;
import org.springframework.transaction.support.TransactionTemplate;

/** All that the application brings to one exposed entity. */
record Exposure<T>(
        WsEntity declared,
        String name,
        ServiceModel service,
        Class<T> type,
        CrudRepository<T, ?> repository,
        WsEntityHooks<T> hooks,
        EntityManager manager,
        TransactionTemplate transactions,
        ArgumentValidator validator) {}
