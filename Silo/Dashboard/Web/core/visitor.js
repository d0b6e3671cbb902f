let session = { user: null, role: 'viewer' };

/** Who is looking. The page offers only what the silo would let them do. */
export const visitor = {
  become(latest) {
    session = latest;
  },

  get name() {
    return session.user;
  },

  get isAdmin() {
    return session.role === 'admin';
  },

  get maySubmit() {
    return session.role !== 'viewer';
  },

  /** Without a token there is only the admin, and owners are not worth showing. */
  get hasCompany() {
    return Boolean(session.guarded);
  },

  owns: ({ owner }) => visitor.isAdmin || (visitor.maySubmit && owner === session.user),
};
