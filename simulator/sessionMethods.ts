import * as z from "zod";
import { type Method, method } from "./method";

const admin = { clusterAdminID: z.int() };

export const sessionMethods: Record<string, Method> = {
  ListActiveAuthSessions: method("12.0", "administrator", {}, (_, { cluster }) => ({
    sessions: cluster.sessions.map((session) => ({
      ...session,
      accessGroupList: session.clusterAdminIDs.flatMap((id) => cluster.admins.get(id)?.access ?? []),
    })),
  })),

  ListAuthSessionsByClusterAdmin: method("12.0", "administrator", admin, ({ clusterAdminID }, { cluster }) => ({
    sessions: cluster.sessions.filter(({ clusterAdminIDs }) => clusterAdminIDs.includes(clusterAdminID)),
  })),

  DeleteAuthSessionsByClusterAdmin: method("12.0", "administrator", admin, ({ clusterAdminID }, { cluster }) => ({
    sessions: cluster.endSessions(clusterAdminID),
  })),
};
