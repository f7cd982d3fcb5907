package io.github.wscds.sample;

import io.github.wscds.annotation.WsEntity;
import org.springframework.data.repository.CrudRepository;

/** Exposed as {@code Todo:create}, {@code Todo:list} and so on. Every window hears of each change, its own included. */
@WsEntity(path = "todo", broadcast = WsEntity.Broadcast.DATA, broadcastAll = true)
interface TodoRepository extends CrudRepository<Todo, Long> {}
